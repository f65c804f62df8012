import betaln from '@stdlib/math-base-special-betaln';
import { describe, expect, test } from 'vitest';
import { standardise } from '../../../src/data/design';
import { spikeSlab } from '../../../src/methods/spike-slab';
import { column, matrix, range, selectColumns } from '../../../src/numerics/arrays';
import { denseCoefficients } from '../../../src/solvers/estimate';
import { problem, runMethod } from '../../problems';
import { bruteForce } from './brute-force';

const posteriorOf = (design, settings, seed) => runMethod(spikeSlab, design, settings, seed).posterior;
const largestGap = (a, b) => Math.max(...Array.from(a, (value, j) => Math.abs(value - b[j])));

/** The largest error in the draws' covariance, in units of the product of the true standard deviations. */
function covarianceGap(draws, exact) {
  const dense = draws.map((draw) =>
    denseCoefficients(draw, exact.mean.length).map((value, j) => value - exact.mean[j]),
  );
  const entry = (i, j) => dense.reduce((sum, draw) => sum + draw[i] * draw[j], 0) / dense.length;
  return Math.max(
    ...exact.covariance.flatMap((row, i) =>
      row.map((value, j) => Math.abs(entry(i, j) - value) / (exact.sd[i] * exact.sd[j])),
    ),
  );
}

/** The slabs as docs/methods/spike-slab.md states them, for n rows. */
function documentedSlab(name, n) {
  if (name === 'g') return { kind: 'zellner', scales: [n], logPrior: [0] };
  const inverseGamma = (v, s) => (s / Math.sqrt(2 * Math.PI * v ** 3)) * Math.exp(-(s ** 2) / (2 * v));
  const density = {
    normal: (v) => 0.9 * inverseGamma(v, 1) + 0.1 * inverseGamma(v, Math.min(1, Math.sqrt(50 / n))),
    'hyper-g': (g) => (1 + g) ** -1.5,
    'hyper-g-n': (g) => (1 + g / n) ** -1.5,
  }[name];
  const scales = range(250).map((i) => 10 ** (-4 + (13 * i) / 249));
  const masses = scales.map((scale) => scale * density(scale));
  const total = masses.reduce((sum, mass) => sum + mass);
  const logPrior = masses.map((mass) => Math.log(mass / total));
  return { kind: name === 'normal' ? 'normal' : 'zellner', scales, logPrior };
}

describe.each(['normal', 'g', 'hyper-g', 'hyper-g-n'])('slab %s, with a block of two columns', (slab) => {
  const design = problem({
    rows: 40,
    beta: [0.9, -0.5, 0.3, 0.3, 0, 0.4],
    rho: 0.8,
    blockStarts: Int32Array.of(0, 1, 2, 4, 5, 6),
  });
  const settings = { slab, priorB: 1 };
  const exact = bruteForce(design, documentedSlab(slab, 40), (k) => betaln(1 + k, 6 - k));

  test('enumeration matches brute force', () => {
    const posterior = posteriorOf(design, { ...settings, sampler: 'enumerate', draws: 100_000 });
    // A learned scale is summed over every third point of the grid.
    const tolerance = slab === 'g' ? 1e-12 : 2e-5;
    for (const field of ['inclusion', 'mean'])
      expect(largestGap(posterior[field], exact[field])).toBeLessThan(tolerance);
    // Under the normal slab the correlation between a factor's coefficients comes from the draws.
    exact.sd.forEach((sd, j) =>
      expect(Math.abs(posterior.sd[j] - sd)).toBeLessThan(
        slab === 'normal' && [2, 3].includes(j) ? 0.005 * sd : tolerance,
      ),
    );
    expect(largestGap(denseCoefficients(posterior.meanGiven([0, 2]), 6), exact.given([0, 2]).mean)).toBeLessThan(
      tolerance,
    );
    expect(posterior.draws).toHaveLength(100_000);
    expect(covarianceGap(posterior.draws, exact)).toBeLessThan(0.04);
  });

  test('the sampler matches brute force, in its covariance too', () => {
    const posterior = posteriorOf(design, { ...settings, sampler: 'mcmc', draws: 48_000 });
    expect(posterior.convergence.converged).toBe(true);
    expect(largestGap(posterior.inclusion, exact.inclusion)).toBeLessThan(0.008);
    expect(largestGap(posterior.mean, exact.mean)).toBeLessThan(0.005);
    expect(covarianceGap(posterior.draws, exact)).toBeLessThan(0.08);
  });
});

test.each([
  ['many rows, where the slab allows for small effects', 600, Math.sqrt(4)],
  ['few rows, where fewer variables are expected', 9, (4 * 4 * Math.log(4)) / 9],
])('the default priors are the documented ones on %s', (_, rows, priorB) => {
  const design = problem({ rows, beta: [0.12, -0.1, 0.08, 0] });
  const exact = bruteForce(design, documentedSlab('normal', rows), (k) => betaln(1 + k, priorB + 4 - k));
  const posterior = posteriorOf(design);
  for (const field of ['inclusion', 'mean', 'sd'])
    expect(largestGap(posterior[field], exact[field])).toBeLessThan(2e-5);
});

test('enumeration in subtrees matches the sampler, where most blocks are visited rarely', () => {
  const design = problem({ rows: 150, beta: range(19).map((j) => [0.6, 0.25, -0.2][j / 7] ?? 0), rho: 0.7 });
  const settings = { slab: 'g', priorB: 200 };
  const exact = posteriorOf(design, { ...settings, sampler: 'enumerate' });
  const sampled = posteriorOf(design, { ...settings, sampler: 'mcmc', draws: 40_000 });
  exact.inclusion.forEach((probability, j) =>
    expect(Math.abs(sampled.inclusion[j] / probability - 1)).toBeLessThan(0.08),
  );
  exact.sd.forEach((sd, j) => expect(Math.abs(sampled.sd[j] / sd - 1)).toBeLessThan(0.1));
});

test.each(['normal', 'g'])('triplets among 3,000 columns split their signal evenly under slab %s', (slab) => {
  const design = problem({ rows: 60, beta: range(3000).map((j) => (j === 5 ? 2 : 0)) });
  for (const copy of [1200, 2900]) column(design.x, copy).set(column(design.x, 5));
  const { inclusion, convergence } = posteriorOf(design, { slab });
  expect(convergence.converged).toBe(true);
  for (const j of [5, 1200, 2900]) expect(Math.abs(inclusion[j] - 1 / 3)).toBeLessThan(0.06);
});

test('a row of weight 2 is two rows', () => {
  const base = problem({ rows: 30, beta: [0.8, 0, 0.3, 0] });
  const weights = range(30).map((i) => 1 + (i % 3));
  const rows = weights.flatMap((weight, i) => Array(weight).fill(i));
  const repeated = matrix(rows.length, 4);
  for (const j of range(4)) column(repeated, j).set(rows.map((i) => column(base.x, j)[i]));
  const kept = Uint8Array.of(0, 1, 0, 0);
  const weighted = posteriorOf(
    standardise({ family: 'gaussian', x: selectColumns(base.x, range(4)), y: base.y, weights, kept }),
  );
  const plain = posteriorOf(standardise({ family: 'gaussian', x: repeated, y: rows.map((i) => base.y[i]), kept }));
  for (const field of ['inclusion', 'mean']) expect(largestGap(weighted[field], plain[field])).toBeLessThan(1e-10);
});

test('with every column kept the posterior is that of least squares', () => {
  const design = problem({ rows: 30, beta: [0.8, 0, 0.3], rho: 0.6, kept: Uint8Array.of(1, 1, 1) });
  const flat = bruteForce(design, { kind: 'zellner', scales: [1e12], logPrior: [0] }, (k) => (k === 3 ? 0 : -Infinity));
  const posterior = posteriorOf(design, { draws: 50_000 });
  expect([...posterior.inclusion]).toEqual([1, 1, 1]);
  expect(largestGap(posterior.mean, flat.mean)).toBeLessThan(1e-9);
  // Flat priors on three coefficients cost three degrees of freedom, which the limit of a proper prior does not.
  expect(
    largestGap(
      posterior.sd,
      flat.sd.map((sd) => sd * Math.sqrt(27 / 24)),
    ),
  ).toBeLessThan(0.003);
});

test('settings that do not go together are refused', () => {
  const design = problem({ rows: 50, beta: Array(30).fill(0) });
  expect(() => posteriorOf(design, { g: 5 })).toThrow(/slab=g/);
  expect(() => posteriorOf(design, { modelPrior: 'uniform', priorA: 2 })).toThrow(/beta-binomial/);
  expect(() => posteriorOf(design, { sampler: 'enumerate' })).toThrow(/at most 23 predictors/);
});
