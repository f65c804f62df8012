import { expect, test } from 'vitest';
import { CorrelatedBlocks, mostCorrelated, nearestColumns } from '../../../src/data/correlation/nearest';
import { column, range } from '../../../src/numerics/arrays';
import { gramCache } from '../../../src/numerics/gram-cache';
import { problem } from '../../problems';

/** Every column with its correlation with column j, the nearest first. */
function ranked({ x, weights, observations }, j) {
  const productWith = (index) =>
    column(x, index).reduce((total, value, i) => total + (weights?.[i] ?? 1) * value * column(x, j)[i], 0);
  return range(x.columns)
    .map((index) => ({ index, correlation: productWith(index) / (observations - 1) }))
    .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
}

test('the most correlated columns are those of other blocks, of either sign, under the weights', () => {
  const blockStarts = Int32Array.from(range(31).filter((j) => j !== 11));
  const design = problem({ rows: 40, beta: range(30).fill(0), rho: -0.8, blockStarts, weights: range(41).slice(1) });
  const expected = ranked(design, 11).filter(({ index }) => index !== 10 && index !== 11);
  expect(mostCorrelated(design, 11)).toEqual(
    expected.slice(0, 8).map(({ index, correlation }) => ({ index, correlation: expect.closeTo(correlation, 12) })),
  );
});

test.each([
  [5, 0.8, 5],
  [30, 0.8, 12],
  [30, -0.999, 30],
  [120, 0.999, 100],
])(
  'of %d columns that correlate with one by %f, the nearest %d are offered for swaps',
  (count, correlation, offered) => {
    const copies = range(count).map((j) => [0, 5 * (j + 1), correlation]);
    const design = problem({ rows: 200, beta: range(700).fill(0), copies });
    const products = gramCache(design.x, null, undefined, 'few');
    const expected = ranked(design, 0).map(({ index }) => index);
    expect(new CorrelatedBlocks(products, design.blockStarts).of([0])).toEqual([expected.slice(1, offered + 1)]);
    expect(nearestColumns(products, 0, 25)).toEqual(expected.slice(0, 25));
  },
);
