import { expect, test } from 'vitest';
import { range, vector, vectorOf } from '../../src/numerics/arrays';
import { Random } from '../../src/numerics/random';
import { exponentials, logarithms } from '../../src/numerics/vectors';

const worstRatio = (ours, exact) => ours.reduce((most, value, i) => Math.max(most, Math.abs(value / exact[i] - 1)), 0);

test('logarithms are within two units in the last place, near 1 too', () => {
  const random = new Random(1);
  const forms = [
    () => 10 ** (600 * random.uniform() - 300),
    () => 0.25 + 4 * random.uniform(),
    () => 1 + (random.uniform() - 0.5) * 10 ** -random.integer(6),
  ];
  const edges = [Math.SQRT2, Math.SQRT1_2, 2, 0.5, 1 + Number.EPSILON, 1 - Number.EPSILON / 2];
  const values = vectorOf([...edges, ...range(30_001).map((i) => forms[i % 3]())]);
  const logs = vector(values.length);
  logarithms(logs, values, 1);
  expect(worstRatio(logs, values.map(Math.log))).toBeLessThanOrEqual(2 * Number.EPSILON);
});

test('exponentials are shifted, and vanish far below', () => {
  const exponents = vectorOf([-Infinity, -1e9, -303, -2, 1, 50, -280]);
  const powers = vector(exponents.length);
  exponentials(powers, exponents, 2);
  expect([...powers.subarray(0, 4)]).toEqual([0, 0, 0, 1]);
  expect(worstRatio(powers.subarray(4), [3, 52, -278].map(Math.exp))).toBeLessThanOrEqual(2 * Number.EPSILON);
});
