// Columns that cannot serve as predictors, or that are most unlikely to be meant as such.
import { valueAt } from '../../formats/cells';
import { isCompactDate, isSerialDate } from '../../formats/columns/dates';
import { LIMITS } from '../../formats/limits';
import { quoted } from '../../formats/names';
import type { Column } from '../../formats/table';
import type { DataReport } from '../../model/data';
import { Refusal, type Option } from '../../model/refusal';
import { formatCount, formatPercent } from '../../presentation/format';
import { levelsIn } from '../terms/factor';
import { frameLength, weightOf, type Frame } from './frame';

/** A factor is set aside past `MANY_LEVELS`, or past `SEVERAL_LEVELS` if it has under four rows to a level. */
const MANY_LEVELS = 60;
const SEVERAL_LEVELS = 12;
const FEWEST_COUNTED_ROWS = 5;
const IDENTIFIER_NAME =
  /^(?:(?:.*[\s_.-])?(?:id|ID|Id)|.*[a-z](?:Id|ID)|[Ii]ndex|[Rr]ow(?:[\s_.]?(?:names?|number|no))?|Unnamed: \d+(?:\.\d+)?|\.\.\.1|#)$/;
const DATE_NAME = /(^|[\s_.-])(date|datum|fecha)($|[\s_.-])/i;

const INCLUDE: Option = { name: 'include' };
const AS_NUMBER: Option = { name: 'types', value: 'number' };

/** Why a column is set aside, and the way to bring it back if there is one. */
export type Exclusion = Omit<DataReport['excluded'][number], 'column'>;

const unlessIncluded = (cause: string): Exclusion => ({
  reason: `${cause} To use it, include it.`,
  options: [INCLUDE],
});

/** Values that differ only by rounding, as 0.3 and 0.1 + 0.2 do, count as the same. */
export function varies(column: Column, rows: Int32Array): boolean {
  let first = NaN;
  for (let i = 0; i < rows.length; i++) {
    const value = valueAt(column, rows[i]);
    if (Number.isNaN(first)) first = value;
    else if (Math.abs(value - first) > 4 * Number.EPSILON * Math.abs(first)) return true;
  }
  return false;
}

/** Rising whole numbers, mostly by one: some rows may have been deleted since they were numbered. */
function countsRows(column: Column, rows: Int32Array): boolean {
  let jumps = 0;
  for (let i = 1; i < rows.length; i++) {
    const value = valueAt(column, rows[i]);
    const step = value - valueAt(column, rows[i - 1]);
    if (!Number.isInteger(value) || !(step >= 1) || (step > 1 && ++jumps > rows.length / 4)) return false;
  }
  return rows.length >= FEWEST_COUNTED_ROWS;
}

/** An index that was shuffled or filtered, which only its heading tells from a measurement. */
function isNamedIndex(column: Column, rows: Int32Array, isFirst: boolean): boolean {
  const isRowNames = isFirst && column.unnamed === true;
  if (!isRowNames && !IDENTIFIER_NAME.test(column.name)) return false;
  const values = new Set(Array.from(rows, (row) => valueAt(column, row)));
  return values.size === rows.length && (isRowNames || [...values].every(Number.isInteger));
}

function numberReason(column: Column, present: Int32Array, isFirst: boolean): Exclusion | undefined {
  const rows = column.missing > 0 ? present.filter((row) => !Number.isNaN(valueAt(column, row))) : present;
  if (countsRows(column, rows)) return unlessIncluded('An identifier: its whole numbers count the rows.');
  if (isNamedIndex(column, rows, isFirst))
    return unlessIncluded('An identifier: by its heading, and its different number in every row.');
  const isDate = DATE_NAME.test(column.name)
    ? (value: number) => isCompactDate(value) || isSerialDate(value)
    : isCompactDate;
  if (column.declared || !rows.every((row) => isDate(valueAt(column, row)))) return undefined;
  return unlessIncluded('Dates, written as numbers.');
}

function textReason(column: Column, rows: Int32Array): Exclusion | undefined {
  const levels = levelsIn(column, rows);
  if (column.type === 'date') {
    const example = column.levels?.[levels[0]] ?? '';
    const reason = `Dates or times, such as ${quoted(example)}. To use each as a level, include it`;
    return /^\d{4}-\d\d-\d\d/.test(example)
      ? { reason: `${reason}, or declare it a number of days.`, options: [INCLUDE, AS_NUMBER] }
      : { reason: `${reason}.`, options: [INCLUDE] };
  }
  const mixture = `It mixes numbers with text such as ${column.firstWord}: to count the text as missing, declare it a number.`;
  const because = (cause: string): Exclusion =>
    column.firstWord ? { reason: `${cause} ${mixture}`, options: [AS_NUMBER] } : unlessIncluded(cause);
  const filled = rows.filter((row) => valueAt(column, row) >= 0).length;
  if (levels.length === filled) return because('An identifier: its text is different in every row.');
  const isMany = levels.length > MANY_LEVELS || (levels.length > SEVERAL_LEVELS && levels.length > filled / 4);
  return isMany ? because(`Too many levels: ${levels.length} in ${formatCount(filled, 'row')}.`) : undefined;
}

export function constantReason(column: Column, rows: Int32Array): string {
  const row = rows.find((index) => !Number.isNaN(valueAt(column, index)));
  if (row === undefined)
    return `Empty: it has no ${column.declared && !column.levels ? 'number' : 'value'} in the rows used.`;
  const value = valueAt(column, row);
  return `Constant: its only value in the rows used is ${column.levels ? quoted(column.levels[value]) : value}.`;
}

/** The refusal of a column that the user asked for by name. */
export function unusable(column: Column, reason: string): Refusal {
  return new Refusal(
    `${quoted(column.name)} cannot be a predictor. ${reason} Leave it out of the options that name it.`,
  );
}

export interface Screening {
  /** Every row with a positive weight. */
  present: Int32Array;
  /** Those that have a response. */
  frame: Frame;
  wanted: Set<Column>;
  firstColumn: Column;
}

/** Undefined for a column that is used. */
export function reasonToSetAside(
  column: Column,
  { present, frame, wanted, firstColumn }: Screening,
): Exclusion | undefined {
  const rows = frame.rows[0];
  const isWanted = wanted.has(column);
  if (!varies(column, rows)) {
    if (isWanted) throw unusable(column, constantReason(column, rows));
    return { reason: constantReason(column, rows) };
  }
  const levelsAreWanted = column.levels && (isWanted || column.declared);
  if (levelsAreWanted && levelsIn(column, rows).length > LIMITS.levels) {
    throw unusable(column, `It has more than the limit of ${formatCount(LIMITS.levels, 'level')}.`);
  }
  if (isWanted) return undefined;
  if (column.missing > (frame.weights ? 0 : frameLength(frame) / 2)) {
    const share = weightOf(frame, (i) => Number.isNaN(valueAt(column, rows[i]))) / weightOf(frame);
    if (share > 0.5) return unlessIncluded(`Mostly empty: ${formatPercent(share)} of its values are missing.`);
  }
  if (!column.levels) return numberReason(column, present, column === firstColumn);
  return levelsAreWanted ? undefined : textReason(column, present);
}
