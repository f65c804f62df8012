import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { range } from '../../../src/numerics/arrays';
import { Random } from '../../../src/numerics/random';
import { quietContext } from '../../../src/numerics/tasks';
import { CovariateProjection } from '../../../src/solvers/linear-model';
import { CoefficientSampler } from '../../../src/solvers/scale-mixture/coefficients';
import { prepareRegression } from '../../../src/solvers/scale-mixture/regression';
import { problem, toRows } from '../../problems';

test.each([
  ['compressed rows', 45, true],
  ['wide data', 12, true],
  ['no stored X’X', 12, false],
])('the evidence on a coefficient is that of generalised least squares, with %s', (_, rows, stored) => {
  const design = problem({ rows, beta: range(24).map((j) => j % 2), rho: 0.7 });
  const regression = prepareRegression(new CovariateProjection(design).model, quietContext(1));
  const random = new Random(1);
  const coefficients = new CoefficientSampler(stored ? regression : { ...regression, gram: null }, random, 0);
  const x = new Matrix(toRows(design.x));
  for (const share of [0.3, 0.9, 0.5]) {
    const collapsed = new Set();
    coefficients.sweep(1, () => {
      for (const j of [...range(24), ...random.shuffle(range(24))]) {
        const { precision, score } = coefficients.examine(j);
        collapsed.delete(j);
        const spread = Matrix.diag(range(24).map((l) => (collapsed.has(l) ? coefficients.variances[l] : 0)));
        const whitened = inverse(x.mmul(spread).mmul(x.transpose()).add(Matrix.eye(rows))).mmul(x.getColumnVector(j));
        const rest = x.mmul(Matrix.columnVector([...coefficients.values].with(j, 0)));
        expect(precision).toBeCloseTo(whitened.dot(x.getColumnVector(j)), 8);
        expect(score).toBeCloseTo(whitened.dot(Matrix.columnVector([...design.y]).sub(rest)), 8);
        if (random.uniform() < share) collapsed.add(j);
        coefficients.place(j, random.exponential(), collapsed.has(j));
      }
    });
  }
});
