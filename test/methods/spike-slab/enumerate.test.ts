// Enumerations too large for one batch, against a Cholesky factorisation of every model.
import { expect, test } from 'vitest';
import { enumerate } from '../../../src/methods/spike-slab/enumerate';
import { column, range, uninitialised } from '../../../src/numerics/arrays';
import { quietContext } from '../../../src/numerics/tasks';
import { betaBinomialPrior } from '../../../src/solvers/collapsed/model-prior';
import { Scorer } from '../../../src/solvers/collapsed/scorer';
import { coarsened } from '../../../src/solvers/collapsed/slab';
import { sufficientStatistics } from '../../../src/solvers/collapsed/statistics';
import { drawnShares } from '../../../src/solvers/draw-series';
import { Reduction } from '../../../src/solvers/linear-model';
import { problem } from '../../problems';

const WIDTHS = [1, 1, 2, 1, 1, 1, 1, 3, 1, 1, 1, 1, 1, 2, 1, 1];
const blockStarts = Int32Array.from(range(WIDTHS.length + 1), (b) => WIDTHS.slice(0, b).reduce((s, w) => s + w, 0));
const prior = betaBinomialPrior(WIDTHS.length, 1, 2);

function oneByOne(statistics, { kind, scales, logPrior }) {
  const [inclusion, mean] = [new Float64Array(prior.length), new Float64Array(statistics.xy.length)];
  const values = uninitialised(statistics.capacity);
  let total = 0;
  scales.forEach((scale, i) => {
    const scorer = new Scorer(statistics, kind, scale);
    const visit = (next, logModelPrior) => {
      const weight = Math.exp(logPrior[i] + logModelPrior + scorer.logBayesFactor());
      total += weight;
      for (const block of scorer.blocks) inclusion[block] += weight;
      scorer.mean(values);
      for (let a = 0; a < scorer.size; a++) mean[scorer.columns[a]] += weight * values[a];
      for (let block = next; block < prior.length; block++) {
        if (!scorer.add(block)) continue;
        visit(block + 1, logModelPrior + prior[scorer.blocks.length - 1]);
        scorer.remove(block);
      }
    };
    visit(0, 0);
  });
  return { inclusion: inclusion.map((sum) => sum / total), mean: mean.map((sum) => sum / total) };
}

const largestGap = (a, b) => Math.max(...Array.from(a, (value, j) => Math.abs(value - b[j])));

test.each([
  ['zellner', 60],
  ['zellner', 12],
  ['normal', 60],
  ['normal', 12],
])('the %s slab on %d rows, with factors and copies of columns', (kind, rows) => {
  const design = problem({ rows, beta: range(20).map((j) => [0.8, -0.4, 0.5][j / 8] ?? 0), rho: 0.5, blockStarts });
  // Among the free blocks; between a fixed and a free one; between the two fixed ones.
  for (const [original, copy] of [
    [0, 19],
    [8, 5],
    [9, 2],
  ])
    column(design.x, copy).set(column(design.x, original));
  const statistics = sufficientStatistics(new Reduction(design).model);
  const slab = { kind, scales: [0.5, 1, 2, 30], logPrior: [-1, -2, -2, -1.5] };
  const exact = oneByOne(statistics, coarsened(slab));
  const posterior = enumerate(statistics, slab, prior, 20_000, quietContext(1));
  expect(largestGap(posterior.inclusion, exact.inclusion)).toBeLessThan(1e-9);
  expect(largestGap(posterior.mean, exact.mean)).toBeLessThan(1e-9);
  expect(posterior.draws).toHaveLength(20_000);
  const shares = drawnShares(posterior.draws, 20);
  expect(
    largestGap(
      exact.inclusion,
      Array.from(blockStarts, (j) => shares[j]),
    ),
  ).toBeLessThan(0.01);
});
