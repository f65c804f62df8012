import { expect, test } from 'vitest';
import { spikeSlab } from '../../../src/methods/spike-slab';
import { range } from '../../../src/numerics/arrays';
import { problem, runMethod } from '../../problems';
import { quadrature } from './quadrature';

const binomial = { family: 'binomial', rows: 30, beta: [0.9, 0.3], rho: 0.7 };
const poisson = { family: 'poisson', rows: 20, beta: [0.4, 0.1], rho: 0.7 };

test.each([
  ['binomial', binomial, 5, 50],
  ['binomial, a block of two', { ...binomial, blockStarts: Int32Array.of(0, 2) }, 5, 50],
  [
    'binomial, weights and a covariate',
    { ...binomial, weights: range(30).map((i) => 0.5 + (i % 2)), kept: Uint8Array.of(1, 0) },
    5,
    50,
  ],
  ['binomial, separated', { ...binomial, rows: 12, beta: [30, 0] }, 45, 120],
  ['poisson', poisson, 2.5, 50],
  ['poisson, a block of two', { ...poisson, blockStarts: Int32Array.of(0, 2) }, 2.5, 50],
  [
    'poisson, weights and a covariate',
    { ...poisson, weights: range(20).map((i) => 0.5 + (i % 2)), kept: Uint8Array.of(0, 1) },
    2.5,
    50,
  ],
])('%s matches quadrature', (_, setup, reach, points) => {
  const design = problem(setup);
  const exact = quadrature(design, reach, points);
  const { posterior } = runMethod(spikeSlab, design, { priorB: 1, draws: 100_000 });
  exact.inclusion.forEach((probability, block) =>
    expect(Math.abs(posterior.inclusion[block] - probability)).toBeLessThan(0.01),
  );
  exact.mean.forEach((mean, j) => expect(Math.abs(posterior.mean[j] - mean)).toBeLessThan(0.025 * exact.sd[j]));
  exact.sd.forEach((sd, j) => expect(Math.abs(posterior.sd[j] / sd - 1)).toBeLessThan(0.03));
  expect(Math.abs(posterior.intercept - exact.intercept)).toBeLessThan(0.025 * Math.max(...exact.sd));
});

test('counts in the millions are fitted from a cold start', () => {
  const design = problem({
    family: 'poisson',
    rows: 200,
    intercept: 10,
    beta: range(30).map((j) => [2, -1, 0.01][j] ?? 0),
    rho: 0.5,
  });
  const { posterior } = runMethod(spikeSlab, design);
  expect(posterior.convergence.converged).toBe(true);
  expect(range(30).filter((j) => posterior.inclusion[j] > 0.5)).toEqual([0, 1, 2]);
  expect(posterior.mean[0] / design.scale[0]).toBeCloseTo(2, 2);
});
