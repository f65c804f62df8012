import { expect, test } from 'vitest';
import { column, range, vectorOf } from '../../src/numerics/arrays';
import { Random } from '../../src/numerics/random';
import { RoughProducts, roundColumns } from '../../src/numerics/rounded-columns';
import { inlineWorkers } from '../../src/numerics/tasks';
import { normalSlab } from '../../src/solvers/collapsed/slab';
import { sufficientStatistics } from '../../src/solvers/collapsed/statistics';
import { CovariateProjection } from '../../src/solvers/linear-model';
import { roundedForScreen } from '../../src/solvers/model-search/linear-screen';
import { LinearState } from '../../src/solvers/model-search/linear-state';
import { problem, randomMatrix } from '../problems';

const productOf = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

test.each([3, 16, 101, 1500])('on %d rows a rough product is off by a few hundredths of the noise at most', (rows) => {
  const random = new Random(rows);
  const x = randomMatrix(rows, 700, random);
  const v = vectorOf(range(rows).map(() => 1e-6 * random.normal()));
  const products = new RoughProducts(roundColumns(x, inlineWorkers));
  products.setVector(v);
  for (const j of range(700)) {
    const noise = Math.sqrt((productOf(column(x, j), column(x, j)) * productOf(v, v)) / rows);
    expect(Math.abs(products.withColumn(j) - productOf(column(x, j), v)) / noise).toBeLessThan(0.04);
  }
});

test('the largest possible sum does not overflow', () => {
  const ones = vectorOf(range(1500).fill(1));
  const products = new RoughProducts(roundColumns({ rows: 1500, columns: 1, values: ones }, inlineWorkers));
  products.setVector(ones);
  expect(products.withColumn(0) / 1500).toBeCloseTo(1, 3);
});

test.each([1, 0.01])(
  'at unexplainedShare %d a drop makes the same guess as an addition, as detailed balance needs',
  (unexplainedShare) => {
    const design = problem({ rows: 60, beta: range(700).map((j) => Number(j < 3)) });
    const statistics = sufficientStatistics(new CovariateProjection(design).model, inlineWorkers, 'few');
    const rounded = roundedForScreen(statistics.products, inlineWorkers);
    expect(rounded).not.toBeNull();
    const state = new LinearState(statistics, normalSlab(60), new Random(1), rounded);
    for (const block of [0, 1, 2, 50, 699]) {
      const adding = state.guess(block, unexplainedShare);
      state.propose(block);
      state.accept();
      state.guess(9, unexplainedShare);
      state.withdraw(block);
      expect(state.guess(block, unexplainedShare) / adding).toBeCloseTo(1, 7);
      state.restore();
    }
  },
);
