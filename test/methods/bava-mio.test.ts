import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { bavaMio } from '../../src/methods/bava-mio';
import { range, selectColumns } from '../../src/numerics/arrays';
import { problem, runMethod, toRows } from '../problems';
import { optimalityGap, standardisedScores } from '../solvers/penalised/optimality';

const effects = (width) => range(width).map((j) => [1, 0, -0.8, 0, 0.6][j] ?? 0);

test.each(['gaussian', 'binomial', 'poisson'])('every point of a %s path is a fixed point of (3.15)', (family) => {
  const n = 60;
  const design = problem({ rows: n, beta: effects(80), rho: 0.5, family });
  const spread = Math.sqrt(1 - 1 / n);
  const offset = 0.01 / design.responseScale;
  const { points } = runMethod(bavaMio, design, { lambda: 2, tau3: 0.01, psi: 1e3 }).path;
  expect(points.length).toBeGreaterThan(20);
  for (const point of points) {
    const threshold = point.position / design.responseScale;
    const slope = (size) => ((threshold * offset) / (size / spread + offset) + (2 * size) / spread) / (n * spread);
    expect(optimalityGap(design, point, slope)).toBeLessThan(1e-8);
  }
});

test("the path starts at the largest |x'y|, and a point does not depend on those before it", () => {
  const design = problem({ rows: 50, beta: effects(12), rho: 0.8 });
  const { points } = runMethod(bavaMio, design).path;
  const { scores } = standardisedScores(design, points[0]);
  const largest = Math.max(...scores.map(({ score }) => Math.abs(score))) * Math.sqrt(50 * 49);
  expect(points[0].position).toBeCloseTo(largest * design.responseScale, 8);

  // Coordinate descent from zero, with the weights held until each lasso converges.
  const x = new Matrix(toRows(design.x));
  const [gram, products] = [x.transpose().mmul(x), x.transpose().mmul(Matrix.columnVector([...design.y]))];
  for (const point of [points[10], points[30], points[50]]) {
    const beta = new Array(12).fill(0);
    for (let round = 0; round < 30; round++) {
      const limits = beta.map((value) => ((point.position / design.responseScale) * 1e-6) / (Math.abs(value) + 1e-6));
      for (let update = 0; update < 6000; update++) {
        const j = update % 12;
        const z = beta.reduce((rest, value, l) => (l === j ? rest : rest - gram.get(j, l) * value), products.get(j, 0));
        beta[j] = (Math.sign(z) * Math.max(Math.abs(z) - limits[j], 0)) / (49 + 50 ** -0.5);
      }
    }
    expect(point.columns).toHaveLength(beta.filter(Boolean).length);
    point.columns.forEach((j, a) => expect(point.values[a]).toBeCloseTo(beta[j], 7));
  }
});

test.each([8, 40])('with %i columns, the criterion is the closed form under (3.18) with a model prior', (width) => {
  const n = 30;
  const design = problem({ rows: n, beta: effects(width).map((value) => 5 * value), noise: 3 });
  const y = Matrix.columnVector([...design.y]).mul(design.responseScale);
  const logEvidence = (columns) => {
    const x = columns.length > 0 ? new Matrix(toRows(selectColumns(design.x, columns))) : Matrix.zeros(n, 1);
    const factor = new CholeskyDecomposition(x.mmul(x.transpose()).div(0.5).add(Matrix.eye(n)));
    const logRoot = factor.lowerTriangularMatrix.diag().reduce((total, entry) => total + Math.log(entry), 0);
    const logModels = range(columns.length).reduce((total, i) => total + Math.log((width - i) / (i + 1)), 0);
    return -logRoot - ((n - 1) / 2 + 2) * Math.log(y.dot(factor.solve(y)) + 2 * 7) - logModels;
  };
  const { points, chosen } = runMethod(bavaMio, design, { lambda: 0.5, tau1: 2, tau2: 7 }).path;
  for (const { columns, criterion } of points) {
    expect(criterion).toBeCloseTo(logEvidence(columns) - logEvidence([]), 7);
    expect(criterion).toBeLessThanOrEqual(points[chosen].criterion + 1e-8);
  }
});

test("the recipes are the paper's, in the response's units", () => {
  const [n, p] = [50, 20];
  const design = problem({ rows: n, beta: effects(p), noise: 4 });
  const strength = (p * Math.log(p)) / Math.sqrt(n);
  const close = (values) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]));
  expect(runMethod(bavaMio, design, { recipe: 'unit-noise' }).resolved).toMatchObject(
    close({ lambda: n ** -0.5, tau1: strength + 1, tau2: strength }),
  );
  const { scores } = standardisedScores(design, { intercept: 0, columns: [], values: [] });
  const [first, second] = scores.map(({ score }) => Math.abs(score) / Math.sqrt(1 - 1 / n)).sort((a, b) => b - a);
  const r = (first + second) / 2;
  expect(runMethod(bavaMio, design, { recipe: 'low-signal' }).resolved).toMatchObject(
    close({
      lambda: ((1 - r) / r) ** 2 * Math.sqrt(p / n) * Math.log(p),
      tau1: (r / (1 - r)) * strength ** (r / Math.log(n)) + 1,
      tau2: strength ** (1 + r / Math.log(n)) / Math.sqrt(n),
    }),
  );
});

test('what needs a noise variance is refused for a binary response, which is tuned by folds', () => {
  const design = problem({ rows: 60, beta: effects(5), family: 'binomial' });
  expect(runMethod(bavaMio, design).resolved.tuning).toBe('cv');
  expect(() => runMethod(bavaMio, design, { tuning: 'bayes-factor' })).toThrow(/tuning=cv/);
  expect(() => runMethod(bavaMio, design, { tau1: 1 })).toThrow(/tau1/);
});

test('fixed psi and lambda give half of a doubled table the estimate that they give the whole', () => {
  const [half, whole] = [500, 1000].map((weight) =>
    problem({ rows: 30, beta: effects(6), weights: new Array(30).fill(weight) }),
  );
  const inFileUnits = (design, settings) => {
    const { points, chosen } = runMethod(bavaMio, design, settings).path;
    return Array.from(
      points[chosen].columns,
      (j, a) => (points[chosen].values[a] * design.responseScale) / design.scale[j],
    );
  };
  const settings = { psi: 9000, lambda: 5000 };
  const expected = inFileUnits(whole, settings);
  expect(expected.length).toBeGreaterThan(1);
  expect(inFileUnits(half, bavaMio.settingsForPart(settings, half, whole))).toEqual(
    expected.map((value) => expect.closeTo(value, 6)),
  );
});

test('a strong effect that passes a fixed psi passes it in the halves too', () => {
  const design = problem({ rows: 400, beta: [1, 0], noise: 0.3 });
  expect([...runMethod(bavaMio, design, { psi: 280, stability: 10 }).stability]).toEqual([1, 0]);
});
