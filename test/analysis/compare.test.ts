import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare';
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
