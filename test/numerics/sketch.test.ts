import { expect, test } from 'vitest';
import { column, range, vector, vectorOf } from '../../src/numerics/arrays';
import { Random } from '../../src/numerics/random';
import { SafeScreening, sketchOf } from '../../src/numerics/sketch';
import { inlineWorkers } from '../../src/numerics/tasks';
import { randomMatrix } from '../problems';

test.each([
  [1, 3],
  [37, 333],
  [400, 160],
  [70_000, 17],
])('screening %i rows by %i columns misses none, however close the limit', (rows, columns) => {
  const random = new Random(rows);
  const x = randomMatrix(rows, columns, random);
  // An outlier coarsens its column's bytes, and a column of one sign is the worst case for overflow.
  column(x, 1)[0] = 1000;
  column(x, 2).fill(1);
  const factors = vectorOf(range(columns).map(() => 10 ** random.uniform()));
  const screen = new SafeScreening(sketchOf(x, inlineWorkers), factors);
  const v = vector(rows, 1);
  for (const round of range(30)) {
    const sizes = range(columns).map(
      (j) => Math.abs(column(x, j).reduce((total, value, i) => total + value * v[i], 0)) / factors[j],
    );
    const limit = sizes.toSorted((a, b) => b - a)[round % 3] * (1 - 1e-12);
    const found = [...screen.columnsAbove(v, limit, 1)];
    expect(found).toEqual(expect.arrayContaining(range(columns).filter((j) => sizes[j] > limit)));
    if (columns > 100) expect(found.length).toBeLessThan(columns / 5);
    v.forEach((value, i) => (v[i] = 0.9 * value + 0.1 * random.normal()));
  }
});
