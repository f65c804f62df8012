// Hands one column's cells of a batch to its builder. Plain numbers, which the scanner has parsed, go straight to the slot.
import { EMPTY, KIND, LONG, TEXT, type RecordScanner } from '../../numerics/records';
import { DIGITS_SHIFT, unpack } from '../cells';
import type { ColumnBuilder } from '../columns/builder';
import { cellText } from './batches';
import type { RowBatch } from './body';

/** What the scanner needs to know of a column: the code of its decimal mark, or 0 for text. */
export function markOf({ entries, plan }: ColumnBuilder): number {
  return entries ? 0 : (plan.decimal === 'point' ? '.' : ',').charCodeAt(0);
}

/** Whether a short decimal could also be thousands, as 1.234 could and 0.234 could not. */
function couldBeGrouped(cell: number): boolean {
  return (cell & KIND) === 3 && cell >>> DIGITS_SHIFT >= 1000 && cell >>> DIGITS_SHIFT < 1_000_000;
}

/** `telling` numbers have a fraction that could not be a group of thousands. */
function countPlain({ evidence, plan }: ColumnBuilder, count: number, telling: number): void {
  evidence.numbers += count;
  if (plan.decimal === 'point') evidence.point += telling;
  else evidence.comma += telling;
}

/** The hot loop: stores short decimals for as long as they last, and returns the row that stopped it. */
function takeShort(
  builder: ColumnBuilder,
  { batch: { cells }, starts }: RowBatch,
  j: number,
  from: number,
  page: Int32Array,
  target: number,
): number {
  const { evidence } = builder;
  let i = from;
  let telling = 0;
  for (const count = starts.length; i < count; i++) {
    const cell = cells[starts[i] + j];
    const places = cell & KIND;
    if (places >= LONG) break;
    if (!couldBeGrouped(cell)) telling += Math.min(places, 1);
    else if (evidence.firstAmbiguous) evidence.ambiguous++;
    else break;
    page[target + i] = cell;
  }
  countPlain(builder, i - from, telling);
  return i;
}

/** The same for a column of doubles. */
function takeLong(
  builder: ColumnBuilder,
  { batch, starts }: RowBatch,
  j: number,
  from: number,
  page: Float64Array,
  target: number,
): number {
  let i = from;
  let telling = 0;
  for (; i < starts.length && batch.cells[starts[i] + j] === LONG; i++) {
    const value = batch.long(starts[i] + j);
    if (value !== Math.floor(value)) telling++;
    page[target + i] = value;
  }
  countPlain(builder, i - from, telling);
  return i;
}

function takeCell(builder: ColumnBuilder, row: number, batch: RecordScanner, index: number, line: number): void {
  const cell = batch.cells[index];
  const kind = cell & KIND;
  if (kind === EMPTY) return builder.store(row, NaN);
  if (kind === TEXT) return builder.addText(row, cellText(batch, index, line), line);
  const { evidence, pass } = builder;
  const value = kind === LONG ? batch.long(index) : unpack(cell);
  if (pass.markers.values.includes(value)) return builder.store(row, NaN);
  const isAmbiguous = couldBeGrouped(cell);
  countPlain(builder, 1, Number(kind === LONG ? !Number.isInteger(value) : kind > 0 && !isAmbiguous));
  if (isAmbiguous) {
    evidence.ambiguous++;
    evidence.firstAmbiguous ??= { text: value.toFixed(3).replace('.', String.fromCharCode(markOf(builder))), line };
  }
  builder.store(row, value);
}

export function takeCells(builder: ColumnBuilder, rows: RowBatch, j: number): void {
  const { batch, starts, widths, lines, firstRow } = rows;
  const isRegular = j < rows.leastWidth && builder.pass.markers.values.length === 0;
  const startsLong = j < widths[0] && batch.cells[starts[0] + j] === LONG;
  for (let i = 0; i < starts.length; i++) {
    const { page, offset } = builder.open(startsLong);
    if (isRegular && page instanceof Int32Array) i = takeShort(builder, rows, j, i, page, offset + firstRow);
    else if (isRegular) i = takeLong(builder, rows, j, i, page as Float64Array, offset + firstRow);
    if (i === starts.length) return;
    if (j < widths[i]) takeCell(builder, firstRow + i, batch, starts[i] + j, lines[i]);
    else builder.store(firstRow + i, NaN);
  }
}
