import gammaln from '@stdlib/math-base-special-gammaln';
import { describe, expect, test } from 'vitest';
import { bgMcmc } from '../../../src/methods/bg-mcmc';
import { rjLasso } from '../../../src/methods/rj-lasso';
import { Refusal } from '../../../src/model/refusal';
import { range } from '../../../src/numerics/arrays';
import { problem, runMethod } from '../../problems';
import { allModels, expectAgreement, invert, Mixture, productsOf } from './exact';

const logChoose = (n, k) => gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1);

const SHAPES = [
  ['correlated columns', { rows: 25, beta: [0.6, 0, -0.5], rho: 0.6 }],
  ['columns alike enough to be swapped', { rows: 25, beta: [0.7, 0, 0], rho: -0.9 }],
  ['a factor', { rows: 25, beta: [0.3, 0.5, -0.5], rho: 0.5, blockStarts: Int32Array.of(0, 1, 3) }],
];

/** Sums prior × RSS^(-(n-1)/2) over a grid on each model's coefficients. */
function quadrature(design, logPrior, points = 60) {
  const { xx, xy, yy, freedom } = productsOf(design);
  const step = 0.06;
  const exact = new Mixture(design);
  for (const model of allModels(design)) {
    const { columns } = model;
    for (let cell = 0; cell < points ** columns.length; cell++) {
      const beta = columns.map((_, a) => ((Math.floor(cell / points ** a) % points) - (points - 1) / 2) * step);
      let misfit = yy;
      columns.forEach((i, a) => {
        misfit -= 2 * beta[a] * xy.get(i, 0);
        columns.forEach((j, b) => (misfit += beta[a] * beta[b] * xx.get(i, j)));
      });
      const likelihood = (misfit / yy) ** (-freedom / 2);
      if (likelihood < 1e-6) continue;
      const norm = beta.reduce((total, value) => total + Math.abs(value), 0);
      const prior = Math.exp(logPrior(model.blocks.length, columns.length, norm));
      exact.add(prior * likelihood * step ** columns.length, model, beta);
    }
  }
  return exact;
}

/** The default prior's log density, where the Poisson rate has mean `expectedSize`. */
const properPrior = (design, expectedSize) => (blocks, k, norm) =>
  blocks * Math.log(expectedSize / (1 + expectedSize)) -
  k * Math.LN2 -
  logChoose(design.kept.length, blocks) +
  gammaln(k + 1) -
  (k + 1) * Math.log(norm + 0.5);

describe('rj-lasso', () => {
  test.each(SHAPES)('matches quadrature with %s', (_, shape) => {
    const design = problem(shape);
    const exact = quadrature(design, properPrior(design, 1));
    expectAgreement(design, runMethod(rjLasso, design, { draws: 48_000 }).posterior, exact, 0.03);
  });

  test('matches quadrature on a contrast that only the joint move can reach', () => {
    const design = problem({ rows: 80, beta: [5, -5], copies: [[0, 1, 0.99]] });
    const exact = quadrature(design, properPrior(design, 0.015), 320);
    expect(Math.abs(exact.inclusion(0) - 0.5)).toBeLessThan(0.4);
    expectAgreement(design, runMethod(rjLasso, design, { expectedSize: 0.015, draws: 200_000 }).posterior, exact, 0.06);
  });

  test('prior=paper matches equation (6) where the data keep it away from zero', () => {
    const design = problem({ rows: 40, beta: [1.5, 0, -0.3], rho: 0.4 });
    const exact = quadrature(design, (_, k, norm) =>
      k === 0 ? -Infinity : 2 * gammaln(k) + gammaln(3 - k + 1) - k * Math.log(norm),
    );
    expectAgreement(design, runMethod(rjLasso, design, { prior: 'paper', draws: 48_000 }).posterior, exact, 0.03);
  });

  test('on noise the paper’s prior collapses, and says so, and the proper one does not', () => {
    const design = problem({ rows: 60, beta: range(12).map(() => 0) });
    const { warnings, posterior } = runMethod(rjLasso, design, { prior: 'paper', draws: 4000 });
    expect(warnings.map(({ code }) => code)).toEqual(['collapsed-prior']);
    expect([...posterior.mean, ...posterior.sd].every(Number.isFinite)).toBe(true);
    expect(Math.max(...runMethod(rjLasso, design).posterior.inclusion)).toBeLessThan(0.3);
  });

  test('the paper’s prior has no expected size', () => {
    const design = problem({ rows: 20, beta: [1] });
    expect(() => runMethod(rjLasso, design, { prior: 'paper', expectedSize: 3 })).toThrow(Refusal);
    expect(() => rjLasso.modelPrior(design, { prior: 'paper' })).toThrow(Refusal);
  });
});

/** Every model, with g on a fine grid. */
function enumeration(design) {
  const { xx, xy, yy, freedom } = productsOf(design);
  const exact = new Mixture(design);
  for (const model of allModels(design)) {
    const { columns, blocks } = model;
    const inverse = columns.length > 0 ? invert(xx.selection(columns, columns)).inverse : null;
    const leastSquares = inverse?.mmul(xy.selection(columns, [0])).to1DArray() ?? [];
    const explained = leastSquares.reduce((total, value, a) => total + value * xy.get(columns[a], 0), 0);
    for (let g = 1e-5; g < 1e9; g *= 1.05) {
      const shrinkage = g / (1 + g);
      const misfit = yy - shrinkage * explained;
      const prior =
        (g * (1 + g / design.observations) ** -1.5) / Math.exp(logChoose(design.kept.length, blocks.length));
      const likelihood = (1 + g) ** (-columns.length / 2) * (misfit / yy) ** (-freedom / 2);
      const covariance = (a, b) => (shrinkage * inverse.get(a, b) * misfit) / (freedom - 2);
      exact.add(
        prior * likelihood,
        model,
        leastSquares.map((value) => shrinkage * value),
        covariance,
      );
    }
  }
  return exact;
}

describe('bg-mcmc', () => {
  test.each(SHAPES)('matches enumeration with %s', (_, shape) => {
    const design = problem(shape);
    expectAgreement(design, runMethod(bgMcmc, design, { draws: 48_000 }).posterior, enumeration(design), 0.03);
  });

  test('does not interpolate noise when the columns outnumber the rows', () => {
    const { posterior } = runMethod(bgMcmc, problem({ rows: 21, beta: range(40).map(() => 0) }), { draws: 4000 });
    expect(Math.max(...posterior.draws.map(({ columns }) => columns.length))).toBeLessThanOrEqual(10);
    expect(Math.max(...posterior.inclusion)).toBeLessThan(0.5);
  });
});
