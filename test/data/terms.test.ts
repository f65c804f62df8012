import { expect, test } from 'vitest';
import { weightedRows } from '../../src/data/prepare/frame';
import { resolveRoles } from '../../src/data/prepare/roles';
import { learnTerms, writeTerms } from '../../src/data/terms/build';
import { laggedColumns, withLags } from '../../src/data/terms/lag';
import { TERM_KINDS } from '../../src/data/terms/list';
import { matrix } from '../../src/numerics/arrays';
import { makeRows, normal, prepareRows, read, toCsv } from './tables';

const site = (i) => (i === 5 ? '' : ['west', 'north', 'south'][i % 3]);

test('the terms of every kind, copied as to another thread, give their columns again', () => {
  const table = read(toCsv(makeRows(30, { a: (i) => (i === 9 ? '' : Math.sin(i)), site, b: normal, y: normal })));
  const roles = resolveRoles(table, 'y', { interactions: true, squares: true });
  const frame = withLags(weightedRows(table, null).frame, 1);
  const predictors = laggedColumns(table.columns, roles.response, frame);
  const { x, features, derived } = learnTerms(predictors, { frame, roles, logged: null });
  const terms = structuredClone([...features, ...derived]);
  expect(new Set(terms.map(({ kind }) => kind))).toEqual(new Set(TERM_KINDS.map(({ id }) => id)));

  const again = matrix(x.rows, x.columns);
  writeTerms(again, terms, frame);
  expect([...again.values]).toEqual([...x.values]);
  expect(x.values.every(Number.isFinite)).toBe(true);
});

test('a kept column is kept, but not its lags or products', () => {
  const rows = makeRows(30, { a: normal, site, y: normal });
  const { design, labels } = prepareRows(rows, { keep: ['a', 'site'], lags: 1, interactions: true });
  expect(labels.blocks).toEqual(['a', 'site', 'a[t-1]', 'site[t-1]', 'y[t-1]', 'a:site']);
  expect([...design.kept]).toEqual([1, 1, 0, 0, 0, 0]);
});

test("the file's columns keep names that a level or a product would take", () => {
  const rows = makeRows(30, { a: normal, site, 'site[west]': normal, 'a^2': normal, y: normal });
  const { labels } = prepareRows(rows, { squares: ['a'] });
  expect(labels.variables).toEqual(['a', 'site[south]', 'site[west]_2', 'site[west]', 'a^2', 'a^2_2']);
});
