// The first rows suggest how to read each column. The whole file then confirms that, or the column is read again.
import type { ReadOptions } from '../../model/data';
import { Refusal } from '../../model/refusal';
import type { Progress } from '../../numerics/tasks';
import { SlotPool, type Slot, type SlotKind } from '../cells';
import { LIMITS, tooManyCells } from '../limits';
import { Body } from './body';
import { ColumnReader } from './column-reader';
import type { Layout } from './layout';
import { planColumn, readsAlike, shownDecimal, type ColumnPlan } from './plan';
import type { Markers } from './words';

const TRIAL_CELLS = 20_000;
const FEWEST_TRIAL_ROWS = 2;

export interface Observers {
  progress?: Progress;
  /** Told of each page that is about to be filled. */
  expectCells?: (page: Slot['page']) => void;
}

export interface Reading extends Observers {
  layout: Layout;
  /** By column, where the user or a fitted model has fixed it. */
  declared: Map<number, ColumnPlan['type']>;
  decimal: ReadOptions['decimal'];
  markers: Markers;
  keepEmptyRows: boolean;
}

export interface Pass {
  body: Body;
  readers: ColumnReader[];
  lines: Int32Array;
  /** What the evidence calls for. */
  plans: ColumnPlan[];
}

export const fileChanged = (): Refusal => new Refusal('The file changed while it was being read. Try again.');

interface Earlier {
  /** A column that has a finished reader here keeps it. */
  done?: (ColumnReader | undefined)[];
  /** The kind of slot that most columns will need. The pages of the other kind may stay nearly empty. */
  usual?: SlotKind;
}

/** Reads up to `maxRows` rows. */
function readPass(reading: Reading, plans: ColumnPlan[], maxRows: number, { done = [], usual }: Earlier = {}): Pass {
  const { layout, declared, markers, keepEmptyRows, expectCells } = reading;
  const poolOf = (kind: SlotKind): SlotPool =>
    new SlotPool(kind, maxRows, plans.length, kind === usual ? expectCells : undefined);
  const pass = { markers, short: poolOf(Int32Array), long: poolOf(Float64Array) };
  const readers = plans.map((plan, j) => done[j] ?? new ColumnReader(plan, declared.has(j), pass));
  const lines = new Int32Array(new SharedArrayBuffer(4 * maxRows));
  const marks = new Uint8Array(readers.length).map((_, j) => readers[j].mark);
  const body = new Body(layout, { marks, maxRows, keepEmptyRows }).scan((rows, fraction) => {
    lines.set(rows.lines, rows.firstRow);
    for (let j = 0; j < readers.length; j++) if (!done[j]) readers[j].take(rows, j);
    reading.progress?.('Reading', fraction);
  });
  readers.forEach((reader, j) => done[j] ?? reader.finish());
  const { separator } = layout.dialect;
  const shown = shownDecimal(
    readers.map((reader) => reader.evidence),
    separator,
  );
  const file = { separator, chosen: reading.decimal, shown };
  return { body, readers, lines, plans: readers.map(({ evidence }, j) => planColumn(evidence, declared.get(j), file)) };
}

function firstPlans({ layout, declared, decimal = 'point' }: Reading): ColumnPlan[] {
  const number: ColumnPlan = { type: 'number', decimal, doubtful: false };
  return layout.names.map((_, j) => (declared.get(j) === 'factor' ? { ...number, type: 'factor' } : number));
}

/** Room for every row. Lines overstate rows, so these are counted before the file is refused as too large. */
export function rowCapacity({ layout, keepEmptyRows }: Reading, lines: number): number {
  const limit = Math.floor(LIMITS.cells / layout.names.length);
  if (lines <= limit) return lines;
  const { rows } = new Body(layout, { maxRows: limit + 1, keepEmptyRows }).scan(() => undefined);
  if (rows > limit) throw tooManyCells(layout.names.length);
  return rows + 1;
}

function usualKind({ readers }: Pass): SlotKind {
  const long = readers.filter(({ slot }) => slot?.page instanceof Float64Array);
  return 2 * long.length > readers.length ? Float64Array : Int32Array;
}

export function readColumns(reading: Reading, maxRows: number): Pass {
  const trialRows = Math.max(FEWEST_TRIAL_ROWS, Math.floor(TRIAL_CELLS / reading.layout.names.length));
  const trial = readPass({ ...reading, progress: undefined }, firstPlans(reading), Math.min(trialRows, maxRows));
  const full =
    trial.body.rows < trialRows ? trial : readPass(reading, trial.plans, maxRows, { usual: usualKind(trial) });
  const done = full.readers.map((reader, j) =>
    readsAlike(reader.plan, full.plans[j], reader.evidence) ? reader : undefined,
  );
  if (done.every(Boolean)) return full;
  const again = readPass(reading, full.plans, maxRows, { done });
  if (again.body.rows !== full.body.rows) throw fileChanged();
  return { ...again, plans: full.plans };
}
