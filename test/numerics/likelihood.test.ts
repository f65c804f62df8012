import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range, vector, vectorOf } from '../../src/numerics/arrays';
import { binomialLikelihood, poissonLikelihood } from '../../src/numerics/likelihood';
import { Random } from '../../src/numerics/random';

const derivativesFor = (length) => ({ score: vector(length), curvature: vector(length) });

test('the exponential in the kernels is within two units in the last place', () => {
  const random = new Random(1);
  const predictor = vectorOf(range(20_001).map((i) => (i % 2 ? 300 * random.uniform() : -700 * random.uniform() ** 4)));
  const derivatives = derivativesFor(predictor.length);
  poissonLikelihood(vector(predictor.length), null, predictor, derivatives);
  const worst = predictor.reduce(
    (most, eta, i) => Math.max(most, Math.abs(derivatives.curvature[i] / Math.exp(eta) - 1)),
    0,
  );
  expect(worst).toBeLessThanOrEqual(2 * Number.EPSILON);
});

test.each([
  [
    'binomial',
    binomialLikelihood,
    (eta) => Math.log1p(Math.exp(eta)),
    (eta) => 1 / (1 + Math.exp(-eta)),
    (mean) => mean * (1 - mean),
  ],
  ['poisson', poissonLikelihood, Math.exp, Math.exp, (mean) => mean],
])('the %s likelihood and its derivatives match their formulas', (_, kernel, cumulant, meanOf, varianceOf) => {
  const property = fc.property(fc.integer({ min: 1, max: 2500 }), fc.boolean(), (rows, weighted) => {
    const random = new Random(rows);
    const eta = vectorOf(range(rows).map(() => 2 * random.normal()));
    const y = vectorOf(range(rows).map(() => random.integer(2)));
    const w = range(rows).map(() => (weighted ? [0, 1, 1, 2.5][random.integer(4)] : 1));
    const derivatives = derivativesFor(rows);
    const value = kernel(y, weighted ? vectorOf(w) : null, eta, derivatives);
    expect(value).toBeCloseTo(
      w.reduce((sum, weight, i) => sum + weight * (y[i] * eta[i] - cumulant(eta[i])), 0),
      8,
    );
    const gap = (values, formula) => Math.max(...values.map((entry, i) => Math.abs(entry - w[i] * formula(i))));
    expect(gap(derivatives.score, (i) => y[i] - meanOf(eta[i]))).toBeLessThan(1e-11);
    expect(gap(derivatives.curvature, (i) => varianceOf(meanOf(eta[i])))).toBeLessThan(1e-11);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
