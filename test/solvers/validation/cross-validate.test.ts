import { describe, expect, test } from 'vitest';
import { restrictRows } from '../../../src/data/rows';
import { familyOf } from '../../../src/families/list';
import { adaptiveLasso } from '../../../src/methods/adaptive-lasso';
import { lasso as lassoMethod } from '../../../src/methods/lasso';
import { column, range } from '../../../src/numerics/arrays';
import { lasso } from '../../../src/solvers/penalised/penalties';
import { sampleOf } from '../../../src/solvers/penalised/sample';
import { Solver } from '../../../src/solvers/penalised/solver';
import { assignFolds, casesInFold, casesOutsideFold } from '../../../src/solvers/validation/folds';
import { problem, runMethod } from '../../problems';
import { predictorOf } from '../penalised/optimality';

const rowDeviance = (family, y, predictor) => familyOf({ family }).error.ofRow(y, predictor, []);
const effects = (width) => range(width).map((j) => [0.9, 0, -0.7][j] ?? 0);

/** Each fold's weight and mean deviance, from a copy of its rows that is standardised afresh and given to `fit`. */
function refitFolds(design, fit) {
  const folds = assignFolds(design, 1);
  return range(folds.count).map((fold) => {
    const [fitted, held] = [casesOutsideFold(folds, fold), casesInFold(folds, fold)];
    const part = restrictRows(design, fitted.rows, fitted.weights);
    const predictor = predictorOf(design, part.restore(fit(part.design)));
    const total = (entry) => held.rows.reduce((sum, i, a) => sum + held.weights[a] * entry(i), 0);
    const weight = total(() => 1);
    return { weight, mean: total((i) => rowDeviance(design.family, design.y[i], predictor[i])) / weight };
  });
}

function expectPooled(point, folds, design) {
  const average = (entry) => folds.reduce((sum, fold) => sum + fold.weight * entry(fold), 0) / design.observations;
  const mean = average((fold) => fold.mean);
  const standardError = Math.sqrt(average((fold) => (fold.mean - mean) ** 2) / 9);
  expect(point.criterion / design.responseScale ** 2).toBeCloseTo(mean, 6);
  expect(point.spread[1] / design.responseScale ** 2).toBeCloseTo(mean + standardError, 6);
}

describe.each(['gaussian', 'binomial', 'poisson'])('%s', (family) => {
  const weighted = (rows, width) =>
    problem({ rows, beta: effects(width), rho: 0.4, family, weights: range(rows).map((i) => 1 + (i % 3)) });

  test.each([
    [83, 9],
    [41, 70],
  ])('the error curve of %i rows and %i columns equals separate refits', (rows, width) => {
    const design = weighted(rows, width);
    // A level that only one case has is constant in the fold that holds that row out.
    column(design.x, 4).fill(-0.1)[6] = 5;
    const { points } = runMethod(lassoMethod, design).path;
    for (const point of [points[0], points[12], points[35]]) {
      const folds = refitFolds(design, (part) =>
        new Solver(sampleOf(part), new Array(part.x.columns).fill(1)).solve(lasso(point.position / part.responseScale)),
      );
      expectPooled(point, folds, design);
    }
  });

  test("the adaptive lasso's weights come from inside each fold", () => {
    const design = weighted(120, 6);
    const point = runMethod(adaptiveLasso, design, { initial: 'unpenalised' }).path.points[30];
    const folds = refitFolds(design, (part) => {
      const { path } = runMethod(adaptiveLasso, part, { initial: 'unpenalised', lambda: point.position });
      return path.points[path.chosen];
    });
    expectPooled(point, folds, design);
  });
});

test('cv takes the least error, and cv-1se the sparsest point within a standard error of it', () => {
  const design = problem({ rows: 90, beta: effects(30) });
  const { points, chosen } = runMethod(lassoMethod, design).path;
  expect(points[chosen].criterion).toBe(Math.min(...points.map(({ criterion }) => criterion)));
  const sparser = runMethod(lassoMethod, design, { tuning: 'cv-1se' }).path.chosen;
  expect(sparser).toBeLessThan(chosen);
  expect(points[sparser].criterion).toBeLessThanOrEqual(points[chosen].spread[1]);
  expect(points[sparser - 1].criterion).toBeGreaterThan(points[chosen].spread[1]);
});

test('folds are even in size and in each class, and follow the seed', () => {
  const data = { family: 'binomial', y: range(103).map((i) => Number(i % 8 === 0)) };
  const folds = assignFolds(data, 4);
  for (const fold of range(10)) {
    const { rows } = casesInFold(folds, fold);
    expect([10, 11]).toContain(rows.length);
    expect([1, 2]).toContain(rows.filter((i) => data.y[i]).length);
  }
  expect(assignFolds(data, 4)).toEqual(folds);
  expect(assignFolds(data, 5)).not.toEqual(folds);
  expect(assignFolds({ family: 'gaussian', y: [1, 2, 3] }, 1).count).toBe(3);
});

test('deviances match their definitions', () => {
  expect(rowDeviance('binomial', 1, Math.log(3))).toBeCloseTo(-2 * Math.log(0.75), 12);
  expect(rowDeviance('binomial', 0, 800)).toBe(1600);
  expect(rowDeviance('poisson', 4, Math.log(2))).toBeCloseTo(2 * (4 * Math.log(2) - 2), 12);
  expect(rowDeviance('poisson', 0, Math.log(2))).toBeCloseTo(4, 12);
});
