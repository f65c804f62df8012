// The first rows suggest how to read each column. The whole file then confirms that, or the column is read again.
import type { Dialect, ReadOptions } from '../../model/data';
import { Refusal } from '../../model/refusal';
import type { Progress } from '../../numerics/tasks';
import { SlotPool, type SlotKind } from '../cells';
import type { Observers, ReadSettings } from '../format';
import { ColumnBuilder } from './builder';
import { declaredTypes, type DeclaredTypes } from './headings';
import { planColumn, readsAlike, shownDecimal, type ColumnPlan } from './plan';
import { Markers } from './words';

const TRIAL_CELLS = 20_000;
const FEWEST_TRIAL_ROWS = 2;

export interface RowCounts {
  rows: number;
  /** The rows up to the last that has anything in it. */
  filledRows: number;
}

/** What a format supplies to have its cells typed: columns, and rows that can be gone through more than once. */
export interface CellGrid<Body extends RowCounts = RowCounts> {
  /** As the file has them, with '' for none. */
  headings: string[];
  /** From `nameColumns`. */
  names: string[];
  /** The separator, if there is one, hints at the decimal mark. */
  dialect: Pick<Dialect, 'header'> & Partial<Dialect>;
  /** Gives each unfinished builder its cells, and `lines` each row's line, for as many rows as `lines` has room. */
  fill(builders: ColumnBuilder[], lines: Int32Array, progress?: Progress): Body;
}

/** A grid, with the rules for its cells. */
export interface Reading<Body extends RowCounts = RowCounts> extends Observers {
  grid: CellGrid<Body>;
  declared: DeclaredTypes;
  decimal: ReadOptions['decimal'];
  markers: Markers;
}

export interface Pass<Body extends RowCounts = RowCounts> {
  body: Body;
  builders: ColumnBuilder[];
  lines: Int32Array;
  /** What the evidence calls for. */
  plans: ColumnPlan[];
}

export function startReading<Body extends RowCounts>(
  grid: CellGrid<Body>,
  options: ReadOptions,
  { purpose, progress, expectCells }: ReadSettings,
): Reading<Body> {
  const declared = declaredTypes(grid.names, options, purpose === 'prediction');
  return {
    grid,
    declared,
    decimal: options.decimal,
    markers: new Markers(options.missingMarkers),
    progress,
    expectCells,
  };
}

export const fileChanged = (): Refusal => new Refusal('The file changed while it was being read. Try again.');

interface Earlier {
  /** A column that has a finished builder here keeps it. */
  done?: (ColumnBuilder | undefined)[];
  /** The kind of slot that most columns will need. The pages of the other kind may stay nearly empty. */
  usual?: SlotKind;
}

/** Reads up to `maxRows` rows. */
function readPass<Body extends RowCounts>(
  reading: Reading<Body>,
  plans: ColumnPlan[],
  maxRows: number,
  { done = [], usual }: Earlier = {},
): Pass<Body> {
  const { grid, declared, markers, expectCells } = reading;
  const poolOf = (kind: SlotKind): SlotPool =>
    new SlotPool(kind, maxRows, plans.length, kind === usual ? expectCells : undefined);
  const pass = { markers, short: poolOf(Int32Array), long: poolOf(Float64Array) };
  const builders = plans.map((plan, j) => done[j] ?? new ColumnBuilder(plan, declared.has(j), pass));
  const lines = new Int32Array(new SharedArrayBuffer(4 * maxRows));
  const body = grid.fill(builders, lines, reading.progress);
  for (const builder of builders) if (!builder.finished) builder.finish();
  const { separator } = grid.dialect;
  const shown = shownDecimal(
    builders.map((builder) => builder.evidence),
    separator,
  );
  const file = { separator, chosen: reading.decimal, shown };
  return {
    body,
    builders,
    lines,
    plans: builders.map(({ evidence }, j) => planColumn(evidence, declared.get(j), file)),
  };
}

function firstPlans({ grid, declared, decimal = 'point' }: Reading): ColumnPlan[] {
  const number: ColumnPlan = { type: 'number', decimal, doubtful: false };
  return grid.names.map((_, j) => (declared.get(j) === 'factor' ? { ...number, type: 'factor' } : number));
}

function usualKind({ builders }: Pass): SlotKind {
  const long = builders.filter(({ slot }) => slot?.page instanceof Float64Array);
  return 2 * long.length > builders.length ? Float64Array : Int32Array;
}

export function readColumns<Body extends RowCounts>(reading: Reading<Body>, maxRows: number): Pass<Body> {
  const trialRows = Math.max(FEWEST_TRIAL_ROWS, Math.floor(TRIAL_CELLS / reading.grid.names.length));
  const trial = readPass({ ...reading, progress: undefined }, firstPlans(reading), Math.min(trialRows, maxRows));
  const full =
    trial.body.rows < trialRows ? trial : readPass(reading, trial.plans, maxRows, { usual: usualKind(trial) });
  const done = full.builders.map((builder, j) =>
    readsAlike(builder.plan, full.plans[j], builder.evidence) ? builder : undefined,
  );
  if (done.every(Boolean)) return full;
  const again = readPass(reading, full.plans, maxRows, { done });
  if (again.body.rows !== full.body.rows) throw fileChanged();
  return { ...again, plans: full.plans };
}
