import chisquareCdf from '@stdlib/stats-base-dists-chisquare-cdf';
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import poissonCdf from '@stdlib/stats-base-dists-poisson-cdf';
import { expect, test } from 'vitest';
import { range } from '../../src/numerics/arrays';
import { deriveSeed, Random } from '../../src/numerics/random';

const COUNT = 20_000;

const binomialCdf = (trials, chance) => (x) => {
  let [mass, total] = [(1 - chance) ** trials, 0];
  for (let k = 0; k <= x; k++)
    [total, mass] = [total + mass, (mass * (trials - k) * chance) / ((k + 1) * (1 - chance))];
  return total;
};

test.each([
  ['uniform', (random) => random.uniform(), (x) => x],
  ['normal', (random) => random.normal(), (x) => normalCdf(x, 0, 1)],
  ['gamma(0.3)', (random) => random.gamma(0.3), (x) => chisquareCdf(2 * x, 0.6)],
  ['gamma(40)', (random) => random.gamma(40), (x) => chisquareCdf(2 * x, 80)],
  ['poisson(3)', (random) => random.poisson(3), (x) => poissonCdf(x, 3)],
  ['poisson(900)', (random) => random.poisson(900), (x) => poissonCdf(x, 900)],
  ['binomial(12, 0.3)', (random) => random.binomial(12, 0.3), binomialCdf(12, 0.3)],
  ['binomial(300, 0.1)', (random) => random.binomial(300, 0.1), binomialCdf(300, 0.1)],
  ['binomial(1e15, 0.1)', (random) => random.binomial(1e15, 0.1), (x) => normalCdf(x, 1e14, Math.sqrt(9e13))],
])("%s passes Kolmogorov and Smirnov's test at the 0.1% level", (name, draw, cdf) => {
  const random = new Random(1, name);
  const sorted = Float64Array.from({ length: COUNT }, () => draw(random)).sort();
  const distance = sorted.reduce(
    (most, x, i) => (x === sorted[i + 1] ? most : Math.max(most, Math.abs(cdf(x) - (i + 1) / COUNT))),
    0,
  );
  expect(distance).toBeLessThan(1.95 / Math.sqrt(COUNT));
});

test('a stream depends on its seed and its labels, and on nothing else', () => {
  const first = (...name) => new Random(...name).uniform();
  expect(first(1, 'fold', 2)).toBe(first(1, 'fold', 2));
  expect(new Set([first(1, 'fold', 2), first(2, 'fold', 2), first(1, 'fold', 3), first(1, 'fold2')]).size).toBe(4);
  expect(deriveSeed(1, 'a')).not.toBe(deriveSeed(1, 'b'));
});

test.each([0, 0.3, 5])('a Laplace value of %d has a mixing variance with mean b|x| + b²', (value) => {
  const random = new Random(1);
  const mean = range(100_000).reduce((total) => total + random.laplaceVariance(value, 2), 0) / 100_000;
  expect(mean / (2 * value + 4)).toBeCloseTo(1, 1.5);
});
