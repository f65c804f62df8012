import type { ColumnSummary, ReadOptions } from '../../model/data';
import { Refusal } from '../../model/refusal';
import type { Warning } from '../../model/warning';
import { NameIndex, quoted } from '../names';
import type { ByteSource } from '../source';
import { summarise, type Column, type Table } from '../table';
import { LOGICAL } from './evidence';
import { findLayout } from './layout';
import { settleLevels } from './levels';
import { fileChanged, readColumns, rowCapacity, type Observers, type Pass, type Reading } from './passes';
import { located, mixedWarning, numberWarnings } from './remarks';
import { openText } from './text';
import { Markers } from './words';

const CHUNK_BYTES = 2 ** 18;
/** A column's cells are stored together, which is fast only if each chunk has several rows. */
const ROWS_IN_A_CHUNK = 32;
const LARGEST_CHUNK = 2 ** 25;
const PREVIEW_BYTES = 2 ** 22;
const PREVIEW_CELLS = 100_000;
const FEWEST_PREVIEW_ROWS = 5;

export interface ReadSettings extends Observers {
  /** `preview` reads only the first rows. `prediction` keeps empty rows, and lets a declared column be absent. */
  purpose?: 'fit' | 'preview' | 'prediction';
  /** It changes nothing but the speed. */
  chunkBytes?: number;
}

function declaredTypes(names: string[], { types = [] }: ReadOptions, mayBeAbsent: boolean): Reading['declared'] {
  const index = new NameIndex(names);
  const declared: Reading['declared'] = new Map();
  for (const { column, type } of types) {
    const j = mayBeAbsent ? index.find(column) : index.require(column, `to read as a ${type}`);
    if (j < 0) continue;
    if ((declared.get(j) ?? type) !== type) {
      throw new Refusal(`${quoted(column)} is declared both a number and a factor. Choose one.`);
    }
    declared.set(j, type);
  }
  return declared;
}

function finishColumn(reading: Reading, { readers, plans, body }: Pass, j: number): Column {
  const { evidence, entries, slot, missing } = readers[j];
  if (!slot) throw new Error('A column has no values.');
  const { names, headings, dialect } = reading.layout;
  const { type, decimal } = plans[j];
  const name = names[j];
  const { page, offset } = slot;
  const column: Column = { name, type, missing: missing - (body.rows - body.filledRows), page, offset };
  let warnings: Warning[];
  if (entries) {
    ({
      levels: column.levels,
      missing: column.missing,
      warnings,
    } = settleLevels(name, entries, slot, body.filledRows, reading.markers));
    const { words, numbers } = evidence;
    if (type === 'factor' && words && numbers > 0 && !reading.declared.has(j)) {
      column.firstWord = located(words.examples[0]);
      if (numbers > words.count && column.levels.length > 10) warnings.push(mixedWarning(name, words));
    }
  } else {
    warnings = numberWarnings(name, evidence, plans[j], reading.decimal);
    if (decimal === 'comma' && evidence.comma + evidence.ambiguous > 0) column.decimal = decimal;
    if (evidence.units?.get(LOGICAL)?.count === evidence.numbers) column.logical = true;
  }
  if (warnings.length > 0) column.warnings = warnings;
  if (reading.declared.has(j)) column.declared = true;
  if (dialect.header && headings[j] === '') column.unnamed = true;
  return column;
}

/** Without the columns that have neither a heading nor a value. */
function finishColumns(reading: Reading, pass: Pass): Column[] {
  const { headings } = reading.layout;
  return headings
    .map((_, j) => finishColumn(reading, pass, j))
    .filter((column, j) => headings[j] !== '' || column.missing < pass.body.filledRows);
}

export function scanTable(source: ByteSource, options: ReadOptions, settings: ReadSettings): Table {
  const { progress, expectCells, purpose = 'fit' } = settings;
  progress?.('Reading', 0);
  const text = openText(source, options.encoding, purpose === 'preview' ? PREVIEW_BYTES : Infinity);
  const layout = findLayout(text, options, settings.chunkBytes ?? CHUNK_BYTES);
  const rowBytes = purpose === 'preview' ? 0 : Math.ceil(source.size / text.lines);
  layout.scan.chunkBytes =
    settings.chunkBytes ?? Math.min(Math.max(CHUNK_BYTES, ROWS_IN_A_CHUNK * rowBytes), LARGEST_CHUNK);
  const reading: Reading = {
    layout,
    declared: declaredTypes(layout.names, options, purpose === 'prediction'),
    decimal: options.decimal,
    markers: new Markers(options.missingMarkers),
    keepEmptyRows: purpose === 'prediction',
    progress,
    expectCells,
  };
  const previewRows = Math.max(FEWEST_PREVIEW_ROWS, Math.floor(PREVIEW_CELLS / layout.names.length));
  const capacity = purpose === 'preview' ? previewRows : rowCapacity(reading, text.lines + 1);
  let pass = readColumns(reading, capacity);
  if (purpose !== 'preview' && pass.body.rows === capacity) throw fileChanged();
  const warnings = [...text.warnings, ...layout.warnings, ...pass.body.warnings()];
  const summary = purpose === 'prediction' ? undefined : pass.body.closingSummary();
  if (summary) {
    pass = readColumns(reading, summary.rows);
    warnings.push(summary.warning);
  }
  const rows = pass.body.filledRows;
  if (rows === 0) {
    throw new Refusal(
      `The file has a header on line ${layout.dialect.skip + 1}, but no rows below it. Add the rows or, ` +
        'if that line is data, say that there is no header.',
      [{ name: 'header', value: 'false' }],
    );
  }
  const lines = pass.lines.subarray(0, rows);
  return { rows, columns: finishColumns(reading, pass), lines, dialect: layout.dialect, warnings };
}

export function readTable(source: ByteSource, options: ReadOptions = {}, observers: Observers = {}): Table {
  return scanTable(source, options, observers);
}

/** The columns' names, and their types as far as the first rows show them. */
export function previewColumns(source: ByteSource, options: ReadOptions = {}): ColumnSummary[] {
  return summarise(scanTable(source, options, { purpose: 'preview' }));
}
