import { describe, expect, test } from 'vitest';
import { finishColumns } from '../../src/formats/columns/finish';
import { nameColumns } from '../../src/formats/columns/headings';
import { readColumns, startReading } from '../../src/formats/columns/passes';
import { csv } from '../../src/formats/csv';
import { LIMITS } from '../../src/formats/limits';
import { chooseFormat, previewColumns, readTable } from '../../src/formats/read';
import { allWarnings, entries, read, sourceOf } from '../data/tables';

describe('the choice of a format', () => {
  const zipped = (extension) => ({ extensions: [extension], sniff: (head) => head[0] === 0x50 && head[1] === 0x4b });
  const formats = { csv, xlsx: zipped('.xlsx'), ods: zipped('.ods'), fixed: { extensions: ['.fwf'] } };

  test.each([
    ['PK', 'trial.csv', 'xlsx'],
    ['PK', 'TRIAL.ODS', 'ods'],
    ['PK', undefined, 'xlsx'],
    ['y,a', 'trial.xlsx', 'csv'],
    ['y a', 'trial.fwf', 'fixed'],
    ['', undefined, 'csv'],
  ])('%j in %s is %s', (content, name, format) => {
    expect(chooseFormat({ ...sourceOf(content), name }, Object.values(formats))).toBe(formats[format]);
  });
});

test.each([readTable, previewColumns])('%o refuses a file past the limit', (open) => {
  expect(() => open({ ...sourceOf('y\n1\n'), size: LIMITS.fileBytes + 1 })).toThrow(/limit of 8 GB/);
});

test('cells from any grid are typed as those of a CSV file are', () => {
  const headings = ['dose', 'site', 'site', 'seen', 'late'];
  // The last column shows that it is text only after the trial rows, so it is read again.
  const cells = Array.from({ length: 6000 }, (_, i) => [
    ['1.5', '-99', '12%', '0.123456789012'][i % 4],
    ['north', 'North', 'NA'][i % 3],
    i % 2 ? 'TRUE' : '',
    `2024-01-1${i % 5}`,
    i < 4500 ? `${i % 7}` : 'many',
  ]);
  const grid = {
    headings,
    names: nameColumns(headings).names,
    dialect: { header: true },
    fill(builders, lines) {
      const rows = Math.min(cells.length, lines.length);
      for (let row = 0; row < rows; row++) {
        lines[row] = row + 2;
        builders.forEach((builder, j) => builder.finished || builder.addText(row, cells[row][j], lines[row]));
      }
      return { rows, filledRows: rows };
    },
  };
  const options = { missingMarkers: ['-99'] };
  const reading = startReading(grid, options, {});
  const table = {
    rows: cells.length,
    columns: finishColumns(reading, readColumns(reading, cells.length)),
    warnings: [],
  };
  const fromText = read([headings, ...cells].join('\n'), options);
  expect(table.columns.map(({ type }) => type)).toEqual(['number', 'factor', 'number', 'date', 'factor']);
  expect(entries(table)).toEqual(entries(fromText));
  expect(allWarnings(table)).toEqual(allWarnings({ ...fromText, warnings: [] }));
});
