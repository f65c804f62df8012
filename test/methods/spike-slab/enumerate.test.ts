// Enumerations too large for one batch, against a Cholesky factorisation of every model; and all but exact fits.
import { expect, test } from 'vitest';
import { spikeSlab } from '../../../src/methods/spike-slab';
import { enumerate } from '../../../src/methods/spike-slab/enumerate';
import { column, range, uninitialised } from '../../../src/numerics/arrays';
import { quietContext } from '../../../src/numerics/tasks';
import { betaBinomialPrior } from '../../../src/solvers/collapsed/model-prior';
import { Scorer } from '../../../src/solvers/collapsed/scorer';
import { coarsened } from '../../../src/solvers/collapsed/slab';
import { sufficientStatistics } from '../../../src/solvers/collapsed/statistics';
import { drawnShares } from '../../../src/solvers/draw-series';
import { CovariateProjection } from '../../../src/solvers/linear-model';
import { problem, runMethod } from '../../problems';

const WIDTHS = [1, 1, 2, 1, 1, 1, 1, 3, 1, 1, 1, 1, 1, 2, 1, 1];
const blockStarts = Int32Array.from(range(WIDTHS.length + 1), (b) => WIDTHS.slice(0, b).reduce((s, w) => s + w, 0));
const prior = betaBinomialPrior(WIDTHS.length, 1, 2);

function oneByOne(statistics, { kind, scales, logPrior }) {
  const [inclusion, mean] = [new Float64Array(prior.length), new Float64Array(statistics.xy.length)];
  const square = new Float64Array(mean.length);
  const values = uninitialised(statistics.capacity);
  let total = 0;
  scales.forEach((scale, i) => {
    const scorer = new Scorer(statistics, kind, scale);
    const visit = (next, logModelPrior) => {
      const weight = Math.exp(logPrior[i] + logModelPrior + scorer.logBayesFactor());
      total += weight;
      for (const block of scorer.blocks) inclusion[block] += weight;
      scorer.mean(values);
      const shrinkage = kind === 'normal' ? 1 : scale / (1 + scale);
      const noise = (shrinkage * scorer.residual()) / (statistics.degreesOfFreedom - 2);
      for (let a = 0; a < scorer.size; a++) {
        mean[scorer.columns[a]] += weight * values[a];
        square[scorer.columns[a]] += weight * (values[a] ** 2 + noise * scorer.factor.inverseDiagonal(a));
      }
      for (let block = next; block < prior.length; block++) {
        if (!scorer.add(block)) continue;
        visit(block + 1, logModelPrior + prior[scorer.blocks.length - 1]);
        scorer.remove(block);
      }
    };
    visit(0, 0);
  });
  const sd = square.map((sum, j) => Math.sqrt(sum / total - (mean[j] / total) ** 2));
  return { inclusion: inclusion.map((sum) => sum / total), mean: mean.map((sum) => sum / total), sd };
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
  const statistics = sufficientStatistics(new CovariateProjection(design).model);
  const slab = { kind, scales: [0.5, 1, 2, 30], logPrior: [-1, -2, -2, -1.5] };
  const exact = oneByOne(statistics, coarsened(slab));
  const posterior = enumerate(statistics, slab, prior, 20_000, quietContext(1));
  expect(largestGap(posterior.inclusion, exact.inclusion)).toBeLessThan(1e-9);
  expect(largestGap(posterior.mean, exact.mean)).toBeLessThan(1e-9);
  expect(largestGap(posterior.sd, exact.sd)).toBeLessThan(1e-9);
  expect(posterior.draws).toHaveLength(20_000);
  const shares = drawnShares(posterior.draws, 20);
  expect(
    largestGap(
      exact.inclusion,
      Array.from(blockStarts, (j) => shares[j]),
    ),
  ).toBeLessThan(0.01);
});

test('a standard deviation keeps its digits when one column explains nearly all of 100,000 rows', () => {
  const [rows, g] = [100_000, 1e15];
  const design = problem({ rows, beta: [1], noise: 1e-3 });
  const { mean, sd } = runMethod(spikeSlab, design, { slab: 'g', g }).posterior;
  const x = column(design.x, 0);
  const misfit = design.y.reduce((sum, y, i) => sum + (y - mean[0] * x[i]) ** 2, 0);
  expect(sd[0] / Math.sqrt(misfit / (rows - 3) / (rows - 1))).toBeCloseTo(1, 3);
});

test.each(['enumerate', 'mcmc'])('a covariate that is the response leaves nothing to explain (%s)', (sampler) => {
  const design = problem({ rows: 17, beta: [1, 1, 0], kept: Uint8Array.of(1, 0, 0) });
  // These values make the projection exact.
  for (const values of [design.y, column(design.x, 0)]) values.set(range(17).map((i) => (i === 16 ? 0 : (-1) ** i)));
  const { inclusion, mean, sd } = runMethod(spikeSlab, design, { sampler }).posterior;
  expect(mean[0]).toBeCloseTo(1, 9);
  expect(Math.max(...sd)).toBeLessThan(1e-6);
  expect(Math.max(inclusion[1], inclusion[2])).toBeLessThan(0.2);
});
