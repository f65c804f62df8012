// A lag is a feature of any kind, read some rows earlier. It changes which rows a term reads and what it is called,
// and leaves the rest to the feature's kind.
import { valueAt } from '../../formats/cells';
import type { Column } from '../../formats/table';
import { Refusal } from '../../model/refusal';
import { formatCount } from '../../presentation/format';
import { FEWEST_ROWS, type Frame } from '../prepare/frame';

/** A column of the table, read `lag` rows earlier. */
export interface LaggedColumn {
  column: Column;
  lag: number;
}

/** The rows that have `lags` rows before them. */
export function withLags(frame: Frame, lags: number): Frame {
  const [rows] = frame.rows;
  if (lags > 0 && rows.length - lags < FEWEST_ROWS) {
    throw new Refusal(
      `${formatCount(lags, 'lag')} would leave too few of the ${formatCount(rows.length, 'row')}. Use fewer.`,
      [{ name: 'lags' }],
    );
  }
  return {
    rows: Array.from({ length: lags + 1 }, (_, lag) => rows.subarray(lags - lag, rows.length - lag)),
    weights: frame.weights && frame.weights.subarray(lags),
  };
}

/** The columns themselves, and then each of the frame's lags in turn. The response is a predictor only when lagged. */
export function laggedColumns(columns: Column[], response: Column | null, frame: Frame): LaggedColumn[] {
  return frame.rows.flatMap((_, lag) =>
    columns.filter((column) => lag > 0 || column !== response).map((column) => ({ column, lag })),
  );
}

export const laggedName = (name: string, lag: number): string => (lag > 0 ? `${name}[t-${lag}]` : name);

/** For a row of a new file, whose first rows have none before them. */
export function laggedValue({ column, lag }: LaggedColumn, row: number): number {
  return row < lag ? NaN : valueAt(column, row - lag);
}
