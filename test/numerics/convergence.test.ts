import { expect, test } from 'vitest';
import { range, vector } from '../../src/numerics/arrays';
import { mixing } from '../../src/numerics/convergence';
import { Random } from '../../src/numerics/random';
import { randomMatrix } from '../problems';

const autoregressive = (length, rho) => range(4).map((chain) => randomMatrix(1, length, new Random(chain), rho).values);

test.each([0, 0.5, 0.9, 0.99])('the effective size of an autoregression with ρ = %f is n (1 - ρ) / (1 + ρ)', (rho) => {
  const { ess, rhat } = mixing(autoregressive(200_000, rho));
  expect(ess / ((800_000 * (1 - rho)) / (1 + rho))).toBeCloseTo(1, 0.7);
  expect(rhat).toBeLessThan(1.005);
});

test('R-hat sees a chain that sits elsewhere, and a drift that all chains share', () => {
  const apart = autoregressive(1000, 0);
  apart[0].forEach((value, i) => (apart[0][i] = value + 1));
  // Two of eight halves are 1 apart from the rest: their means have variance 3/14.
  expect(mixing(apart).rhat).toBeCloseTo(Math.sqrt(1 + 3 / 14), 1.5);
  const drifting = autoregressive(1000, 0);
  for (const chain of drifting) chain.forEach((value, i) => (chain[i] = value + i / 500));
  expect(mixing(drifting).rhat).toBeGreaterThan(1.08);
});

test('chains that differ only in a middle draw, which neither half has, have no verdict', () => {
  expect(mixing(range(4).map((chain) => vector(25).fill(chain, 12, 13)))).toBeNull();
});

test('constant or very short chains have no verdict', () => {
  expect(mixing(range(4).map(() => vector(100, 0.3)))).toBeNull();
  expect(mixing(autoregressive(5, 0))).toBeNull();
});
