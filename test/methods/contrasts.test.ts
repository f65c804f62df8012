// The response depends on the difference of two near copies, and on neither alone.
import betaln from '@stdlib/math-base-special-betaln';
import { describe, expect, test } from 'vitest';
import { bgMcmc } from '../../src/methods/bg-mcmc';
import { horseshoe } from '../../src/methods/horseshoe';
import { rjLasso } from '../../src/methods/rj-lasso';
import { spikeSlab } from '../../src/methods/spike-slab';
import { GeneralisedState } from '../../src/methods/spike-slab/generalised/state';
import { resolvePriors } from '../../src/methods/spike-slab/settings';
import { vb } from '../../src/methods/vb';
import { range } from '../../src/numerics/arrays';
import { gramCache } from '../../src/numerics/gram-cache';
import { Random } from '../../src/numerics/random';
import { betaBinomialPrior } from '../../src/solvers/collapsed/model-prior';
import { sufficientStatistics } from '../../src/solvers/collapsed/statistics';
import { CovariateProjection } from '../../src/solvers/linear-model';
import { Contrasts } from '../../src/solvers/model-search/contrasts';
import { LinearState } from '../../src/solvers/model-search/linear-state';
import { analysisOf, byName, records } from '../analysis/tables';
import { problem, runMethod } from '../problems';
import { bruteForce } from './spike-slab/brute-force';
import { quadrature } from './spike-slab/quadrature';

/** The contrast of the first and the last column has standard deviation `size`. */
function contrast({ columns, correlation, size, others = {}, ...rest }) {
  const half = size / Math.sqrt(2 - 2 * Math.abs(correlation));
  const effects = { ...others, 0: half, [columns - 1]: -Math.sign(correlation) * half };
  return problem({
    beta: range(columns).map((j) => effects[j] ?? 0),
    copies: [[0, columns - 1, correlation]],
    ...rest,
  });
}

const slabOf = (design, settings = {}) => resolvePriors(design, spikeSlab.settings.parse(settings)).slab;

describe('a chain that makes the joint move alone holds both columns as often as the posterior does, against neither', () => {
  function shareWithBoth(state, correlation, random) {
    const moves = new Contrasts(state, betaBinomialPrior(2, 1, 1), [], random);
    const steps = range(40_000).filter(() => {
      moves.flip({ first: 0, second: 1, correlation });
      state.refresh();
      return state.has(0);
    });
    return steps.length / 40_000;
  }

  test.each([
    ['normal', 0.999, 0.75],
    ['normal', -0.9, 0.3],
    ['g', 0.999, 0.4],
  ])('gaussian, slab %s, correlation %d', (name, correlation, size) => {
    const design = contrast({ rows: 40, columns: 2, correlation, size });
    const slab = slabOf(design, { slab: name });
    const [exact] = bruteForce(design, slab, (k) => (k === 1 ? -Infinity : betaln(1 + k, 3 - k))).inclusion;
    const random = new Random(1);
    const state = new LinearState(sufficientStatistics(new CovariateProjection(design).model), slab, random);
    expect(Math.abs(exact - 0.5)).toBeLessThan(0.4);
    expect(Math.abs(shareWithBoth(state, correlation, random) - exact)).toBeLessThan(0.015);
  });

  test.each([
    ['binomial', 30, 0.7, 6],
    ['poisson', 20, 0.4, 3],
  ])('%s', (family, rows, size, reach) => {
    const design = contrast({ family, rows, columns: 2, correlation: 0.8, size });
    const [neither, , , both] = quadrature(design, reach, 60).byModel;
    const random = new Random(1);
    const model = { design, slab: slabOf(design), products: gramCache(design.x, null), capacity: 3 };
    const exact = both / (both + neither);
    expect(Math.abs(exact - 0.5)).toBeLessThan(0.4);
    expect(Math.abs(shareWithBoth(new GeneralisedState(model, random), 0.8, random) - exact)).toBeLessThan(0.015);
  });
});

describe('a contrast that is in doubt, under a prior that all but bars either half alone', () => {
  const design = contrast({ rows: 80, columns: 8, correlation: 0.995, size: 0.8, others: { 3: 1 } });

  test.each([
    ['normal', 300],
    ['hyper-g-n', 3000],
  ])('the whole sampler matches enumeration under slab %s', (slab, priorB) => {
    const exact = runMethod(spikeSlab, design, { slab, priorB, sampler: 'enumerate' }).posterior;
    const sampled = runMethod(spikeSlab, design, { slab, priorB, sampler: 'mcmc', draws: 60_000 }).posterior;
    expect(Math.abs(exact.inclusion[0] - 0.5)).toBeLessThan(0.4);
    expect(sampled.convergence.converged).toBe(true);
    exact.inclusion.forEach((probability, j) =>
      expect(Math.abs(sampled.inclusion[j] - probability)).toBeLessThan(0.02),
    );
  });

  test('so does bg-mcmc', () => {
    const exact = runMethod(spikeSlab, design, { slab: 'hyper-g-n', priorB: 3000, sampler: 'enumerate' }).posterior;
    const sampled = runMethod(bgMcmc, design, { priorB: 3000, draws: 20_000 }).posterior;
    exact.inclusion.forEach((probability, j) =>
      expect(Math.abs(sampled.inclusion[j] - probability)).toBeLessThan(0.02),
    );
  });
});

describe('a decisive contrast is found, far apart among many columns', () => {
  test.each([
    { family: 'gaussian', rows: 200, columns: 1000, correlation: 0.99, size: 1.4 },
    { family: 'gaussian', rows: 200, columns: 1000, correlation: -0.9999, size: 1.4 },
    { family: 'gaussian', rows: 100, columns: 4000, correlation: -0.9, size: 1.4 },
    { family: 'binomial', rows: 400, columns: 700, correlation: 0.98, size: 2 },
    { family: 'poisson', rows: 200, columns: 700, correlation: -0.98, size: 0.6 },
  ])('by the default: $family, $rows × $columns, correlation $correlation', (setup) => {
    const design = contrast({ ...setup, others: { 5: 0.8 } });
    for (const seed of [1, 2]) {
      const { inclusion } = runMethod(spikeSlab, design, { draws: 200 }, seed).posterior;
      expect(range(setup.columns).filter((j) => inclusion[j] > 0.9)).toEqual([0, 5, setup.columns - 1]);
    }
  });

  test('by the default, on so few rows that no score statistic could outweigh the prior', () => {
    const design = contrast({ rows: 25, columns: 5000, correlation: 0.97, size: 1, noise: 0.03 });
    const { inclusion } = runMethod(spikeSlab, design, { draws: 200 }).posterior;
    expect(range(5000).filter((j) => inclusion[j] > 0.9)).toEqual([0, 4999]);
  });

  test.each([
    ['binomial', 2],
    ['poisson', 0.6],
  ])('by the default, %s, where the halves are near copies only beside a kept column', (family, size) => {
    const rows = records(400, (random) => {
      const [age, before, change] = [random.normal(), random.normal(), random.normal()];
      const y =
        family === 'poisson'
          ? random.poisson(Math.exp(size * change))
          : Number(random.uniform() < 1 / (1 + Math.exp(-size * change)));
      const noise = range(100).map((j) => [`x${j}`, random.normal()]);
      return { before, ...Object.fromEntries(noise), after: before + 2 * age + 0.25 * change, age, y };
    });
    const { before, after } = byName(
      analysisOf(rows, { family, design: { keep: ['age'] }, settings: { draws: 200 } }).result(),
    );
    expect(Math.min(before.inclusion, after.inclusion)).toBeGreaterThan(0.9);
  });

  test.each(['gaussian', 'laplace'])('by vb, %s', (family) => {
    const design = contrast({ family, rows: 200, columns: 1000, correlation: 0.98, size: 2, others: { 5: 1 } });
    const { inclusion } = runMethod(vb, design).posterior;
    expect(range(1000).filter((j) => inclusion[j] > 0.9)).toEqual([0, 5, 999]);
  });

  test.each([bgMcmc, rjLasso, horseshoe])('by $id', (method) => {
    const design = contrast({ rows: 150, columns: 300, correlation: 0.9999, size: 1.4, others: { 5: 0.8 } });
    const { mean } = runMethod(method, design, { draws: 200 }).posterior;
    const inFileUnits = (j) => (mean[j] * design.responseScale) / design.scale[j];
    expect([inFileUnits(0) / 99, inFileUnits(299) / 99]).toEqual([expect.closeTo(1, 0.5), expect.closeTo(-1, 0.5)]);
  });
});
