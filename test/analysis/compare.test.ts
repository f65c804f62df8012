import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { compare } from '../../src/analysis/comparison/compare';
import { comparisonSchema } from '../../src/model/comparison';
import { range } from '../../src/numerics/arrays';
import { quietContext } from '../../src/numerics/tasks';
import { assignFolds } from '../../src/solvers/validation/folds';
import { analysisOf, byName, generalised, records, tableOf } from './tables';

const run = (rows, methods, request = {}) =>
  compare(tableOf(rows), { response: 'y', ...request }, methods, quietContext(1));

test('the error is that of refitting without each fold, in the units of the file', () => {
  const rows = records(60, generalised('gaussian')).map((row) => ({ ...row, y: 100 + 10 * row.y }));
  const { ofPortion: ofRow } = assignFolds({ family: 'gaussian', y: rows.map(({ y }) => y) }, 1);
  const terms = ({ a, b, c, d }) => [1, a, b, c, d];
  const errors = rows.map((row, i) => {
    const others = rows.filter((_, other) => ofRow[other] !== ofRow[i]);
    const beta = solve(new Matrix(others.map(terms)), Matrix.columnVector(others.map(({ y }) => y)));
    const mean = others.reduce((total, { y }) => total + y, 0) / others.length;
    return [(row.y - beta.dot(Matrix.columnVector(terms(row)))) ** 2, (row.y - mean) ** 2];
  });
  const [error, baselineError] = new Matrix(errors).mean('column');
  const comparison = run(rows, ['lasso'], { method: 'lasso', settings: { lambda: 1e-9 } });
  expect(comparison.methods[0].error).toBeCloseTo(error, 4);
  expect(comparison.baselineError).toBeCloseTo(baselineError, 8);
});

test('on pure noise no method seems to beat the mean, as it would if selection saw the held-out rows', () => {
  const rows = records(40, (random) =>
    Object.fromEntries([...range(300), 'y'].map((j) => [j === 'y' ? j : `x${j}`, random.normal()])),
  );
  const { methods, baselineError } = run(rows, ['lasso', 'mcp']);
  for (const { error } of methods) expect(error).toBeGreaterThan(0.95 * baselineError);
});

test.each(['gaussian', 'binomial', 'poisson'])('methods agree on a clear %s signal', (family) => {
  const rows = records(150, generalised(family));
  const { methods, variables, baselineError } = comparisonSchema.parse(run(rows, ['spike-slab', 'lasso'], { family }));
  for (const { error } of methods) expect(error).toBeLessThan(0.95 * baselineError);
  const alone = ['spike-slab', 'lasso'].map(
    (method) => byName(analysisOf(rows, { method, family }).result()).a.estimate,
  );
  expect(variables[0]).toEqual({ name: 'a', estimates: alone, votes: 2 });
});

test('a method that cannot take the request is refused by name', () => {
  expect(() => run(records(40, generalised('binomial')), ['lasso', 'horseshoe'])).toThrow(
    /horseshoe cannot fit the binomial/,
  );
});

const expand = (rows) => rows.flatMap(({ w, ...row }) => range(w).map(() => row));

test.each(['gaussian', 'binomial', 'poisson', 'laplace'])('%s counts compare as their cases do', (family) => {
  const rows = records(24, (random, i) => ({ ...generalised(family)(random), w: 1 + (i % 5) }));
  const methods = [family === 'laplace' ? 'vb' : 'lasso'];
  const tallied = run(rows, methods, { family, design: { weights: 'w' } });
  const expanded = run(expand(rows), methods, { family });
  expect(tallied.baselineError).toBeCloseTo(expanded.baselineError, 9);
  expect(tallied.methods[0].error).toBeCloseTo(expanded.methods[0].error, 4);
  expect(tallied.methods[0].standardError).toBeCloseTo(expanded.methods[0].standardError, 4);
});

test('a fixed psi that admits a column to all the rows admits it to every fold', () => {
  const rows = records(200, (random, i) => ({ a: i % 2, y: 10 * (i % 2) + 0.1 * random.normal() }));
  // x'y is 5 n for a column of unit sd, so nine tenths of the rows would not reach this threshold.
  const { methods } = run(rows, ['bava-mio'], { method: 'bava-mio', settings: { psi: 950 } });
  expect(methods[0].error).toBeLessThan(0.02);
});

test('the Laplace baseline is the median, and a wild response is left out of every error', () => {
  const rows = records(60, generalised('laplace'));
  const withWild = (y) => run(rows.with(7, { ...rows[7], y }), ['vb'], { family: 'laplace' });
  const [clean, wild, wilder] = [rows[7].y, 1e3, 1e9].map(withWild);
  const y = rows.map((row, i) => (i === 7 ? 1e3 : row.y));
  const { ofPortion } = assignFolds({ family: 'laplace', y }, 1);
  const errors = y.map((value, i) => {
    const others = y.filter((_, other) => ofPortion[other] !== ofPortion[i]).sort((a, b) => a - b);
    return Math.abs(value - others[others.length / 2 - 1]);
  });
  const expected = errors.reduce((total, error, i) => total + (i === 7 ? 0 : error), 0) / 59;
  const messages = ({ methods }) => methods[0].warnings.filter(({ code }) => code === 'wild-values');
  expect(messages(clean)).toEqual([]);
  for (const comparison of [wild, wilder]) {
    expect(comparison.baselineError).toBeCloseTo(expected, 9);
    expect(Math.abs(comparison.methods[0].error / clean.methods[0].error - 1)).toBeLessThan(0.1);
    expect(messages(comparison)[0].message).toMatch(/line 9\./);
  }
});

test('a wild prediction of an ordinary response still counts against its method', () => {
  const rows = records(60, (random) => {
    const a = random.normal();
    return { a, y: 3 * a + 0.1 * random.normal() };
  });
  const { methods } = run(rows.with(7, { a: 600, y: 0 }), ['vb'], { family: 'laplace' });
  expect(methods[0].error).toBeCloseTo((3 * 600) / 60, -1);
});

test('one event is refused, whatever the methods', () => {
  const rows = records(40, (random, i) => ({ a: random.normal(), y: Number(i === 3) }));
  expect(() => run(rows, ['spike-slab'])).toThrow(/only one case.*each method alone/);
});

test("a kept factor's baseline level may be held out whole", () => {
  const rows = records(60, (random, i) => ({ ...generalised('gaussian')(random), site: i ? 'pq'[i % 2] : 'north' }));
  const { methods, baselineError } = run(rows, ['aris', 'bava-mio'], { design: { keep: ['site'] } });
  for (const { error } of methods) expect(error).toBeLessThan(0.8 * baselineError);
});
