// A row of frequency weight w stands for w cases, and each of them lacks a value of its own.
import { matrix, range, type Matrix } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import type { Workers } from '../../numerics/tasks';
import { casesOfRows } from '../cases';
import { frameLength, readRows, type Frame } from '../prepare/frame';
import { writeTerms } from '../terms/build';
import type { Feature } from '../terms/term';

/** Splitting adds no more rows and cells than these, or than the design already has. */
const MOST_ADDED_ROWS = 20_000;
const MOST_ADDED_CELLS = 1e7;

export interface Cases {
  frame: Frame;
  /** For each case, or group of cases: its row of `frame`. */
  origins: Int32Array;
  weights: Float64Array | null;
  /** Whether some cases with a gap are left together in one row. */
  grouped: boolean;
}

/** Splits each weighted row that has a gap into its cases or, where those are too many, into equal groups of them. */
export function splitIntoCases(frame: Frame, features: Feature[], columns: number): Cases {
  const { weights } = frame;
  const rows = range(frameLength(frame));
  if (!weights) return { frame, origins: Int32Array.from(rows), weights, grouped: false };
  const cases = casesOfRows({ y: rows, weights });
  const further = new Float64Array(rows.length);
  for (const { column, lag } of features.filter((feature) => feature.column.missing > 0)) {
    readRows(column, frame.rows[lag]).forEach((value, i) => {
      if (Number.isNaN(value)) further[i] = cases[i] - 1;
    });
  }
  const room = Math.max(rows.length, Math.min(MOST_ADDED_ROWS, MOST_ADDED_CELLS / columns));
  const share = Math.min(1, room / further.reduce((total, count) => total + count));
  const parts = further.map((count) => 1 + Math.floor(share * count));
  const origins = Int32Array.from(rows.flatMap((i) => new Array<number>(parts[i]).fill(i)));
  return { frame, origins, weights: Float64Array.from(origins, (i) => weights[i] / parts[i]), grouped: share < 1 };
}

/** A feature's value in each case, with NaN in a gap. */
export function readCases({ column: source, lag }: Feature, { frame, origins }: Cases): Float64Array {
  const values = readRows(source, frame.rows[lag]);
  return origins.length === values.length ? values : Float64Array.from(origins, (i) => values[i]);
}

/** As `writeTerms`, with a row for each case. */
export function writeCases(x: Matrix, features: Feature[], { frame, origins }: Cases, workers?: Workers): void {
  if (x.rows === frameLength(frame)) return void writeTerms(x, features, frame, workers);
  scoped(() => {
    const whole = matrix(frameLength(frame), x.columns);
    writeTerms(whole, features, frame, workers);
    for (let j = 0; j < x.columns; j++) {
      for (let i = 0; i < x.rows; i++) x.values[j * x.rows + i] = whole.values[j * whole.rows + origins[i]];
    }
  });
}
