import { expect, test } from 'vitest';
import { horseshoePrior } from '../../../src/methods/horseshoe/prior';
import { range } from '../../../src/numerics/arrays';
import { Random } from '../../../src/numerics/random';

const [precision, sigma] = [7, 1.3];
const shrinkageAt = (variance) => 1 / (1 + precision * variance);

test.each([
  [1, 0.3],
  [1.8, 0.3],
  [3, 0.002],
  [4, 1e-5],
])('with z = %f and a scale of %f, the update of a variance keeps its posterior', (z, scale) => {
  // Quantiles of a half-Cauchy η, each weighted by the normal density of z.
  let [mass, moment] = [0, 0];
  for (const i of range(200_000)) {
    const shrinkage = shrinkageAt(scale * Math.tan((Math.PI * (i + 0.5)) / 400_000) ** 2);
    const likelihood = Math.sqrt(shrinkage) * Math.exp((-z * z * shrinkage) / 2);
    mass += likelihood;
    moment += likelihood * shrinkage;
  }
  const [random, coordinate] = [new Random(1), { variance: scale, scale, sigma }];
  const evidence = { precision, score: z * sigma * Math.sqrt(precision) };
  const drawn = range(100_000).reduce((total) => {
    coordinate.variance = horseshoePrior.updateVariance(coordinate, evidence, random);
    return total + shrinkageAt(coordinate.variance);
  }, 0);
  expect(drawn / 100_000).toBeCloseTo(moment / mass, 2);
});
