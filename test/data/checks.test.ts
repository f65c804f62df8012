import { describe, expect, test } from 'vitest';
import { makeRows, messageOf, normal, prepareRows } from './tables';

const noise = (count) => Object.fromEntries(Array.from({ length: count }, (_, j) => [`x${j}`, normal]));
const warningsOf = (rows, width, columns) => prepareRows(makeRows(rows, { ...noise(width), ...columns })).warnings;
const round = (value) => value.toFixed(3);

describe.each([
  ['with more rows than columns', 100, 30],
  ['with more columns than rows', 100, 1500],
])('%s', (_, rows, width) => {
  test('independent columns raise nothing', () => {
    expect(warningsOf(rows, width, { y: (i, row, random) => row.x1 + 0.1 * random.normal() })).toEqual([]);
  });

  test('duplicates are named whatever their units and sign', () => {
    const duplicates = { p: (i, row) => 32 - 1.8 * row.x3, q: (i, row, random) => row.x7 + 0.01 * random.normal() };
    expect(messageOf(warningsOf(rows, width, { ...duplicates, y: normal }), 'collinear')).toMatch(
      /"x3" and "p" are the same; "x7" and "q" are nearly the same\./,
    );
  });

  test('a leak names just the columns that add up to the response', () => {
    const y = (i, row) => round(3 * row.x2 + 2 * row.x5 - row.x11);
    expect(messageOf(warningsOf(rows, width, { y }), 'exact-fit')).toContain('from "x2", "x5" and "x11".');
  });
});

test('a sum of columns is named with its parts', () => {
  const warnings = warningsOf(60, 8, { total: (i, row) => round(row.x1 + row.x4 + row.x6), y: normal });
  expect(messageOf(warnings, 'collinear')).toContain('"total" is a weighted sum of "x1", "x4" and "x6".');
});

test('as many columns as rows are no leak', () => {
  expect(messageOf(warningsOf(20, 19, { y: normal }), 'exact-fit')).toBe('');
});

test('separation is found, but not in a rare level', () => {
  const separation = (columns) => messageOf(warningsOf(60, 2, columns), 'separation');
  expect(separation({ y: (i, row) => Number(row.x1 < 0.3) })).toContain('"x1"');
  expect(separation({ arm: (i) => (i < 20 ? 'b' : 'a'), y: (i) => Number(i < 20 || i % 2) })).toContain('"arm"');
  expect(separation({ arm: (i) => 'abc'[i % 3], y: (i) => Number(i % 3 === 0 || i % 2) })).toContain('"arm"');
  expect(separation({ arm: (i) => (i < 2 ? 'b' : 'a'), y: (i) => Number(i < 2 || i % 2) })).toBe('');
});

test('a rare class, few rows and a lone predictor are pointed out', () => {
  expect(messageOf(warningsOf(60, 2, { y: (i) => (i < 3 ? 'case' : 'control') }), 'rare-class')).toContain(
    '"case" in only 3 rows',
  );
  expect(warningsOf(5, 1, { y: normal }).map(({ code }) => code)).toEqual(['few-rows', 'one-predictor']);
});
