import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { range } from '../../src/numerics/arrays';
import { IndependentColumns, orthogonalBasis } from '../../src/numerics/dependence';
import { Random } from '../../src/numerics/random';
import { randomMatrix, toRows } from '../problems';

/** Column 2 is a combination of the first two. */
const x = new Matrix(toRows(randomMatrix(20, 4, new Random(1), 0.6)).map(([a, b, c, d]) => [a, b, a - 3 * b, c, d]));
const products = x.transpose().mmul(x);
const product = (i, j) => products.get(i, j);

test('a combination is passed over, and regression on the rest is least squares', () => {
  const independent = new IndependentColumns(4, product);
  expect(range(4).map((j) => independent.add(j))).toEqual([true, true, false, true]);
  const [basis, target] = [x.subMatrixColumn([0, 1, 3]), x.getColumnVector(4)];
  const expected = solve(basis, target);
  expect(independent.project((j) => product(j, 4))).toBeCloseTo(basis.mmul(expected).dot(target), 12);
  expect([...independent.coefficients()]).toEqual(expected.to1DArray().map((value) => expect.closeTo(value, 12)));
});

test('the share is of a column’s own length, unless another is given', () => {
  const takesShortColumn = (squaredLength) => new IndependentColumns(1, () => 1e-9, 1e-8, squaredLength).add(0);
  expect([undefined, 0.09, 0.11].map(takesShortColumn)).toEqual([true, true, false]);
});

test('an orthogonal basis has a column of the given length for each independent one', () => {
  const columns = x.mmul(new Matrix(orthogonalBasis(5, product, 19)).transpose());
  expect(Matrix.sub(columns.transpose().mmul(columns), Matrix.eye(4, 4, 19)).norm()).toBeLessThan(1e-12);
});
