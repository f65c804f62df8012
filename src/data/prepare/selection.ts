// Which columns and rows of the table a fit uses.
import { LIMITS } from '../../formats/limits';
import { quoted } from '../../formats/names';
import type { Column, Table } from '../../formats/table';
import type { DataReport, DesignOptions } from '../../model/data';
import { Refusal } from '../../model/refusal';
import { formatCount } from '../../presentation/format';
import { frameLength, type Frame } from './frame';
import { handleGaps, type Gaps, type LaggedColumn } from './gaps';
import type { Roles } from './roles';
import { constantReason, reasonToSetAside, unusable, varies, type Exclusion } from './screening';

const AS_ASKED: Exclusion = { reason: 'Excluded as asked.' };

export interface UsableColumns {
  /** Those without a lag, in file order; then each lag in turn. */
  predictors: LaggedColumn[];
  reasons: Map<Column, Exclusion>;
  gaps: Gaps;
}

export function requireDesignWithinLimits(rows: number, columns: number): void {
  if (columns <= LIMITS.columns && rows * columns <= LIMITS.cells) return;
  throw new Refusal(
    `With its levels, lags and products the model would have ${formatCount(columns, 'variable')} in ` +
      `${formatCount(rows, 'row')}, past the limit of ${formatCount(LIMITS.columns, 'variable')} or ` +
      `${formatCount(LIMITS.cells, 'cell')}. Exclude some columns, or ask for fewer lags or products.`,
  );
}

/** In file order. */
export function exclusions(table: Table, reasons: Map<Column, Exclusion>): DataReport['excluded'] {
  return (reasons.size > 0 ? table.columns : []).flatMap((column) => {
    const exclusion = reasons.get(column);
    return exclusion ? [{ column: column.name, ...exclusion }] : [];
  });
}

function noPredictors(table: Table, reasons: Map<Column, Exclusion>): Refusal {
  const listed = exclusions(table, reasons).slice(0, 3);
  const causes = listed.map(({ column, reason }) => `${quoted(column)}: ${reason}`).join(' ');
  return new Refusal(
    `No column is left to explain the response with. ${causes || 'The file needs at least one more column.'}`,
    [...new Set(listed.flatMap(({ options = [] }) => options))],
  );
}

/** `present` has every row with a positive weight, and `frame` those that can be fitted. */
export function selectPredictors(
  table: Table,
  roles: Roles,
  present: Frame,
  frame: Frame,
  options: DesignOptions,
): UsableColumns {
  const screening = { present: present.rows[0], frame, wanted: roles.wanted, firstColumn: table.columns[0] };
  const reasons = new Map<Column, Exclusion>();
  const usable = table.columns.filter((column) => {
    if (column === roles.response || column === roles.weights) return column === roles.response;
    const reason = roles.excluded.has(column) ? AS_ASKED : reasonToSetAside(column, screening);
    if (reason) reasons.set(column, reason);
    return !reason;
  });
  requireDesignWithinLimits(frameLength(frame), usable.length * frame.rows.length - Number(roles.response !== null));
  const candidates = frame.rows.flatMap((_, lag) =>
    usable.filter((column) => lag > 0 || column !== roles.response).map((column) => ({ column, lag })),
  );
  const gaps = handleGaps(candidates, frame, options.missing);
  const predictors = candidates.filter(({ column, lag }) => {
    const rows = gaps.frame.rows[lag];
    if (varies(column, rows)) return !reasons.has(column);
    if (lag === 0 && roles.wanted.has(column)) throw unusable(column, constantReason(column, rows));
    if (lag === 0) reasons.set(column, { reason: constantReason(column, rows) });
    return false;
  });
  if (predictors.length === 0) throw noPredictors(table, reasons);
  return { predictors, reasons, gaps };
}
