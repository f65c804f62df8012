import { expect, test } from 'vitest';
import { crossProductsOf } from '../../src/data/cross-products';
import { range } from '../../src/numerics/arrays';
import { Random } from '../../src/numerics/random';
import { Benchmark } from '../../src/selection/benchmark';
import { sparseEstimate } from '../../src/solvers/estimate';
import { problem, toRows } from '../problems';
import { predictorOf } from './posteriors';

const MEAN = [0.6, -0.4, 0.1, 0];

function madeUpPosterior({ family }) {
  const random = new Random(2);
  const intercept = family === 'gaussian' ? 0 : 0.3;
  const draws = range(201).map(() => ({
    intercept: family === 'gaussian' ? 0 : intercept + 0.1 * random.normal(),
    columns: Int32Array.of(2, 0, 1),
    values: Float32Array.of(MEAN[2], MEAN[0], MEAN[1]).map((value) => value + 0.1 * random.normal()),
  }));
  return { intercept, mean: Float64Array.from(MEAN), draws };
}

const divergence = {
  gaussian: (truth, fit) => (truth - fit) ** 2,
  poisson: (truth, fit) => 2 * (Math.exp(truth) * (truth - fit - 1) + Math.exp(fit)),
  binomial(truth, fit) {
    const [p, q] = [truth, fit].map((logit) => 1 / (1 + Math.exp(-logit)));
    return 2 * (p * Math.log(p / q) + (1 - p) * Math.log((1 - p) / (1 - q)));
  },
};

/** Each draw's loss by its definition, in ascending order. */
function lossesByDefinition(design, { draws }, estimate) {
  const rows = toRows(design.x);
  const fit = predictorOf(rows, estimate);
  const unit = design.responseScale ** 2 / design.observations;
  const loss = (draw) =>
    predictorOf(rows, draw).reduce(
      (total, truth, i) => total + (design.weights?.[i] ?? 1) * divergence[design.family](truth, fit[i]),
      0,
    );
  return draws.map((draw) => unit * loss(draw)).sort((a, b) => a - b);
}

const mean = (values) => values.reduce((total, value) => total + value) / values.length;

test.each([
  { family: 'gaussian', rows: 60, tolerance: 1e-8 },
  { family: 'gaussian', rows: 5000, withGram: true, tolerance: 1e-8 },
  { family: 'binomial', rows: 60, tolerance: 1e-8 },
  { family: 'poisson', rows: 60, tolerance: 1e-8 },
  { family: 'binomial', rows: 6000, tolerance: 0.05 },
])('losses follow their definition: $family, $rows weighted rows', ({ family, rows, withGram, tolerance }) => {
  const plain = problem({ rows, beta: MEAN, rho: 0.6, family, weights: range(rows).map((i) => 1 + (i % 3)) });
  const design = { ...plain, gram: withGram ? crossProductsOf(plain, range(4)) : null };
  const posterior = madeUpPosterior(design);
  const benchmark = new Benchmark(design, posterior);
  const level = mean(lossesByDefinition(design, posterior, sparseEstimate(MEAN, posterior.intercept)));
  expect(Math.abs(benchmark.level / level - 1)).toBeLessThan(tolerance);

  const verdicts = [
    [0, 0, 0, 0],
    [0.6, -0.35, 0, 0],
  ].map((coefficients) => {
    const estimate = sparseEstimate(coefficients, posterior.intercept);
    const losses = lossesByDefinition(design, posterior, estimate);
    const { criterion, spread, adequate } = benchmark.judge(estimate, 0);
    for (const ratio of [criterion / mean(losses), spread[0] / losses[10], spread[1] / losses[190]]) {
      expect(Math.abs(ratio - 1)).toBeLessThan(tolerance);
    }
    return adequate;
  });
  expect(verdicts).toEqual([false, true]);
});
