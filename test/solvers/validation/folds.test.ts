import { expect, test } from 'vitest';
import { range } from '../../../src/numerics/arrays';
import { Random } from '../../../src/numerics/random';
import { assignFolds, casesInFold, casesOutsideFold } from '../../../src/solvers/validation/folds';

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A subsample's weight in each of so many rows. */
function spread({ rows, weights }, length, rowOf = (row) => row) {
  const totals = new Array(length).fill(0);
  rows.forEach((row, a) => (totals[rowOf(row)] += weights?.[a] ?? 1));
  return totals;
}

test('rows without weights are dealt in the order of one seeded shuffle, events last', () => {
  const y = range(23).map((i) => Number(i % 4 === 0));
  const order = new Random(7, 'folds').shuffle(range(23));
  const dealt = [...order.filter((i) => !y[i]), ...order.filter((i) => y[i])];
  const { ofPortion } = assignFolds({ family: 'binomial', y }, 7);
  expect([...ofPortion]).toEqual(range(23).map((i) => dealt.indexOf(i) % 10));
});

test.each(['gaussian', 'binomial', 'poisson'])('a %s table of counts has the folds of its cases', (family) => {
  const y = [0, 1, 0, 1, 0];
  const weights = [31, 1, 7, 4, 12];
  const origins = weights.flatMap((weight, row) => new Array(weight).fill(row));
  const tallied = assignFolds({ family, y, weights }, 3);
  const expanded = assignFolds({ family, y: origins.map((row) => y[row]) }, 3);
  expect(tallied.count).toBe(10);
  for (const fold of range(10)) {
    for (const cases of [casesInFold, casesOutsideFold]) {
      expect(spread(cases(tallied, fold), 5)).toEqual(spread(cases(expanded, fold), 5, (i) => origins[i]));
    }
  }
});

test('huge counts vary as a multinomial does, and a rare class beside them is still shared evenly', () => {
  const weights = [...new Array(200).fill(1e9), 13, 7];
  const folds = assignFolds({ family: 'binomial', y: weights.map((weight) => Number(weight < 1e9)), weights }, 1);
  const held = range(10).map((fold) => spread(casesInFold(folds, fold), 202));
  expect(range(202).map((row) => sum(held.map((counts) => counts[row])))).toEqual(weights);
  expect(held.map((counts) => counts[200] + counts[201])).toEqual(new Array(10).fill(2));
  // Pearson's statistic has 200 × 9 degrees of freedom, and so a standard deviation of 60.
  const pearson = sum(held.flatMap((counts) => counts.slice(0, 200).map((count) => (count - 1e8) ** 2 / 1e8)));
  expect(Math.abs(pearson - 1800)).toBeLessThan(200);
});

test('a few fractional counts among whole ones are divided, and lose no weight', () => {
  const weights = [40.4, 0.3, ...range(18).fill(3)];
  const folds = assignFolds({ family: 'gaussian', y: range(20), weights }, 1);
  for (const fold of range(10)) {
    const [held, fitted] = [casesInFold, casesOutsideFold].map((cases) => spread(cases(folds, fold), 20));
    weights.forEach((weight, row) => expect(held[row] + fitted[row]).toBeCloseTo(weight, 12));
    expect(Math.abs(sum(held) - sum(weights) / 10)).toBeLessThan(1.5);
    expect(held[1] * fitted[1]).toBe(0);
  }
});

test.each([1, 850.3])(
  'a row with a survey weight of mean %d stays whole, in the fold that it has without one',
  (mean) => {
    const data = { family: 'gaussian', y: range(30) };
    const weights = range(30).map((i) => mean * (i % 10 === 0 ? 5.5 : 0.5));
    expect(assignFolds({ ...data, weights }, 2)).toEqual({
      ...assignFolds(data, 2),
      weights: Float64Array.from(weights),
    });
  },
);

test.each([
  [2, 10, 1],
  [4, 2, 2],
])('%i counts above zero in %i folds leave every fit %i', (events, count, least) => {
  const y = range(40).map((i) => (i < events ? 3 : 0));
  for (const seed of range(60)) {
    const folds = assignFolds({ family: 'poisson', y }, seed, count, least);
    const left = range(count).map((fold) => casesOutsideFold(folds, fold).rows.filter((row) => y[row] > 0).length);
    expect(Math.min(...left)).toBe(least);
  }
});
