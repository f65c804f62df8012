import { expect, test } from 'vitest';
import { correlatedPairs } from '../../../src/data/correlation/pairs';
import { range } from '../../../src/numerics/arrays';
import { gramCache } from '../../../src/numerics/gram-cache';
import { quietContext } from '../../../src/numerics/tasks';
import { columnProduct } from '../../../src/numerics/vectors';
import { problem } from '../../problems';

const pairsOf = ({ x, blockStarts }) =>
  correlatedPairs(gramCache(x, null, undefined, 'few'), blockStarts, quietContext(1));

test('with X’X, each column’s two closest and its neighbour are listed once, as comparing all pairs finds', () => {
  const design = problem({ rows: 12, beta: range(60).fill(0), rho: -0.7 });
  const correlation = (i, j) => columnProduct(design.x, i, j) / 11;
  const expected = range(60).flatMap((j) => {
    const others = range(60).filter((i) => i !== j && Math.abs(correlation(i, j)) > 0.6);
    others.sort((a, b) => Math.abs(correlation(b, j)) - Math.abs(correlation(a, j)));
    return others.filter((i, rank) => rank < 2 || i === j + 1).map((i) => String([Math.min(i, j), Math.max(i, j)]));
  });
  const pairs = pairsOf(design);
  expect(pairs.map(({ first, second }) => String([first, second])).sort()).toEqual([...new Set(expected)].sort());
  for (const pair of pairs) expect(pair.correlation).toBeCloseTo(correlation(pair.first, pair.second), 12);
});

test('without it, hashing finds planted pairs of either sign, and none within a block', () => {
  const copies = range(100).map((j) => [j, 4999 - 7 * j, j % 2 ? 0.9 : -0.9]);
  const blockStarts = Int32Array.from(range(5001).filter((j) => j !== 201));
  const design = problem({ rows: 150, beta: range(5000).fill(0), copies: [...copies, [200, 201, 0.99]], blockStarts });
  const found = pairsOf(design).map(({ first, second, correlation }) => [first, second, 0.9 * Math.sign(correlation)]);
  expect(found.sort(([a], [b]) => a - b)).toEqual(copies);
});

test.each([17, 32])('on %d rows it still finds nearly every close pair', (rows) => {
  const copies = range(100).map((j) => [j, 19_999 - 7 * j, 0.98]);
  const found = new Set(
    pairsOf(problem({ rows, beta: range(20_000).fill(0), copies })).map(({ first, second }) => `${first} ${second}`),
  );
  expect(copies.filter(([first, second]) => found.has(`${first} ${second}`)).length).toBeGreaterThanOrEqual(97);
});
