import { describe, expect, test } from 'vitest';
import { crossProductsOf } from '../../src/data/cross-products';
import { horseshoe } from '../../src/methods/horseshoe';
import { range } from '../../src/numerics/arrays';
import { inlineWorkers } from '../../src/numerics/tasks';
import { posteriorMean } from '../../src/selection/fitted';
import { sizeAtFalseDiscoveryLevel } from '../../src/selection/nested';
import { penaltyWeights } from '../../src/selection/penalty-weights';
import { Selector } from '../../src/selection/selector';
import { denseCoefficients } from '../../src/solvers/estimate';
import { problem, toRows } from '../problems';
import { columnsOf, predictorOf, select } from './posteriors';

const RULES = ['mpm', 'mpm-sets', 'fdr', 'apm', 'bd-l1', 'bd-fd', 'bd-is'];
const ONES = new Float64Array(8).fill(1);
const beta = [1, 0, -0.8, 0, 0.5, 0, 0.2, 0];
const meanAt = { gaussian: (value) => value, binomial: (value) => 1 / (1 + Math.exp(-value)), poisson: Math.exp };

/** x_j'W(fitted means of the posterior mean - those of the estimate) / n, for each column. */
function scores(design, posterior, estimate) {
  const rows = toRows(design.x);
  const [target, fit] = [posteriorMean(posterior), estimate].map((of) =>
    predictorOf(rows, of).map(meanAt[design.family]),
  );
  const score = (j) =>
    rows.reduce((total, row, i) => total + (design.weights?.[i] ?? 1) * row[j] * (target[i] - fit[i]), 0);
  return range(design.x.columns).map((j) => score(j) / design.observations);
}

describe.each(['gaussian', 'binomial', 'poisson'])('%s', (family) => {
  const design = problem({ rows: 150, beta, rho: 0.4, family, weights: range(150).map((i) => 1 + (i % 2)) });
  const { posterior, selector } = select(design);

  test.each(RULES)('%s finds the strong effects, at the chosen point of a path from the empty model', (rule) => {
    const { estimate, path } = selector.select(rule, 0.1);
    const { points, chosen } = path();
    expect(columnsOf(estimate)).toEqual(expect.arrayContaining([0, 2]));
    expect(points[0].columns).toHaveLength(0);
    expect(denseCoefficients(points[chosen], 8)).toEqual(denseCoefficients(estimate, 8));
  });

  test('mpm takes exactly the columns with inclusion of at least a half', () => {
    expect(columnsOf(selector.select('mpm', 0.1).estimate)).toEqual(
      range(8).filter((j) => posterior.inclusion[j] >= 0.5),
    );
  });

  test.each(['apm', 'bd-l1', 'bd-fd', 'bd-is'])(
    '%s skips no size, and takes the first to meet the benchmark',
    (rule) => {
      const { points, chosen, benchmark } = selector.select(rule, 0.1).path();
      const sizes = points.map(({ columns }) => columns.length);
      sizes.slice(1).forEach((size, i) => expect(Math.abs(size - sizes[i])).toBe(1));
      expect(points[chosen].spread[0]).toBeLessThanOrEqual(benchmark);
      for (const { spread } of points.filter((_, i) => sizes[i] < sizes[chosen]))
        expect(spread[0]).toBeGreaterThan(benchmark);
    },
  );

  test.each(['bd-l1', 'bd-fd', 'bd-is'])('%s meets the weighted lasso’s optimality conditions', (rule) => {
    const { estimate } = selector.select(rule, 0.1);
    const coefficients = denseCoefficients(estimate, 8);
    const unit = estimate.position * Math.sqrt(1 - 1 / design.observations);
    const limits = penaltyWeights(rule, design, posterior, ONES).map((weight) => weight * unit);
    scores(design, posterior, estimate).forEach((score, j) => {
      if (coefficients[j] === 0) expect(Math.abs(score)).toBeLessThan(limits[j] + 1e-7);
      else expect(score).toBeCloseTo(Math.sign(coefficients[j]) * limits[j], 6);
    });
  });

  test('a projection leaves nothing that its columns could explain', () => {
    const { estimate } = new Selector(design, { ...posterior, meanGiven: undefined }, inlineWorkers).select('mpm', 0.1);
    for (const j of estimate.columns) expect(scores(design, posterior, estimate)[j]).toBeCloseTo(0, 7);
  });
});

test('the default projects the posterior mean, with or without a Gram matrix', () => {
  const design = problem({ rows: 80, beta, rho: 0.5, weights: range(80).map((i) => 1 + (i % 3)) });
  const { posterior } = select(design);
  for (const gram of [null, crossProductsOf(design, range(8))]) {
    const { estimate } = new Selector({ ...design, gram }, posterior, inlineWorkers).select('mpm-sets', 0.1);
    expect(estimate.columns.length).toBeGreaterThan(1);
    for (const j of estimate.columns) expect(scores(design, posterior, estimate)[j]).toBeCloseTo(0, 10);
  }
});

test('the default selects nothing from noise, but something from a clear signal that no column owns', () => {
  const noise = select(problem({ rows: 80, beta: beta.map(() => 0) }));
  expect(columnsOf(noise.selector.select('mpm-sets', 0.1).estimate)).toEqual([]);
  const design = problem({ rows: 80, beta });
  const { posterior } = select(design);
  const diffuse = new Selector(
    design,
    { ...posterior, inclusion: posterior.inclusion.map((share) => share / 3) },
    inlineWorkers,
  );
  expect(columnsOf(diffuse.select('mpm', 0.1).estimate)).toEqual([]);
  expect(columnsOf(diffuse.select('mpm-sets', 0.1).estimate)).toEqual(expect.arrayContaining([0, 2]));
});

test('fdr takes the largest model whose mean doubt is within the level', () => {
  const inclusion = Float64Array.of(0.5, 0.99, 0.1, 0.9);
  const sizes = [0.005, 0.05, 0.1, 0.25, 0.5].map((level) => sizeAtFalseDiscoveryLevel([1, 3, 0, 2], inclusion, level));
  expect(sizes).toEqual([0, 1, 2, 3, 4]);
});

test('the inverse-signal weights are in proportion to the mean of 1 / (|β| + ε)', () => {
  const design = problem({ rows: 101, beta });
  const { posterior } = select(design, {}, horseshoe);
  const { draws } = posterior;
  const epsilon = (1e-3 * draws.reduce((total, { sigma }) => total + sigma, 0)) / draws.length / 10;
  const inverse = (j) => draws.reduce((total, { values }) => total + 1 / (Math.abs(values[j]) + epsilon), 0);
  const weights = penaltyWeights('bd-is', design, posterior, ONES);
  for (const j of range(8)) expect(weights[j] / weights[1]).toBeCloseTo(inverse(j) / inverse(1), 9);
});

test.each(RULES)('%s keeps covariates, and takes a block whole, at every point', (rule) => {
  const blockStarts = Int32Array.of(0, 3, 4, 5, 7, 8);
  const design = problem({ rows: 120, beta, blockStarts, kept: Uint8Array.of(0, 1, 0, 0, 0) });
  const { points } = select(design).selector.select(rule, 0.1).path();
  expect(points.length).toBeGreaterThan(3);
  for (const { columns } of points) {
    expect([...columns]).toContain(3);
    for (const block of [
      [0, 1, 2],
      [5, 6],
    ])
      expect(new Set(block.map((j) => columns.includes(j))).size).toBe(1);
  }
});
