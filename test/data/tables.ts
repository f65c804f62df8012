// Files for the tests of reading and preparing, written as text.
import { expect } from 'vitest';
import { prepare } from '../../src/data/prepare';
import { scanTable } from '../../src/formats/read';
import { bytesSource } from '../../src/formats/source';
import { columnValues } from '../../src/formats/table';
import { Refusal } from '../../src/model/refusal';
import { column } from '../../src/numerics/arrays';
import { Random } from '../../src/numerics/random';

export const sourceOf = (content) => bytesSource(typeof content === 'string' ? Buffer.from(content) : content);

export const read = (content, options = {}, settings = {}) => scanTable(sourceOf(content), options, settings);

/** `[name, cells]` for each column, with null for a gap. */
export function entries(table) {
  const cell = ({ levels }, value) => (Number.isNaN(value) ? null : levels ? levels[value] : value);
  return table.columns.map((each) => [each.name, Array.from(columnValues(table, each), (value) => cell(each, value))]);
}

export const contents = (content, options?) => Object.fromEntries(entries(read(content, options)));

export const allWarnings = (table) => [...table.warnings, ...table.columns.flatMap(({ warnings = [] }) => warnings)];

export const messageOf = (warnings, code) =>
  warnings
    .filter((warning) => warning.code === code)
    .map(({ message }) => message)
    .join('\n');

export const optionsOf = (warnings, code) =>
  warnings.filter((warning) => warning.code === code).flatMap(({ options = [] }) => options);

export function refusalOf(attempt) {
  try {
    attempt();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  throw new Error('Nothing was refused.');
}

/** Rows as objects. Each column is a function of the row's index, its cells so far and a random stream. */
export function makeRows(count, columns, seed = 1) {
  const random = new Random(seed, 'rows');
  return Array.from({ length: count }, (_, i) => {
    const row = {};
    for (const [name, make] of Object.entries(columns)) row[name] = make(i, row, random);
    return row;
  });
}

export const normal = (_i, _row, random) => Number(random.normal().toFixed(4));

export const toCsv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => `${row}\n`).join('');

export const prepareRows = (rows, design = {}, { options = {}, ...request } = {}) =>
  prepare(read(toCsv(rows), options), { response: 'y', seed: 1, design, ...request });

/** A design's column in the file's units. */
export const rawColumn = (design, j) => Array.from(column(design.x, j), (z) => design.center[j] + design.scale[j] * z);

export const closeTo = (values) => Array.from(values, (value) => expect.closeTo(value, 9));
