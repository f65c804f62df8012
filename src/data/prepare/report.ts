import { summariseColumn, type Column, type Table } from '../../formats/table';
import type { ColumnReport, DataReport } from '../../model/data';
import { frameLength } from './frame';
import type { Predictors } from './predictors';
import type { Roles } from './roles';
import { exclusions } from './selection';

export function reportData(
  table: Table,
  roles: Roles,
  predictors: Predictors,
  rowsWithoutResponse: number,
): DataReport {
  const { reasons, gaps, standard } = predictors;
  const roleOf = (column: Column): ColumnReport['role'] => {
    if (column === roles.response) return 'response';
    if (column === roles.weights) return 'weights';
    if (reasons.has(column)) return 'excluded';
    return roles.kept.has(column) ? 'kept' : 'predictor';
  };
  return {
    rows: frameLength(gaps.frame),
    rowsInFile: table.rows,
    weightTotal: roles.weights ? standard.observations : null,
    excluded: exclusions(table, reasons),
    columns: table.columns.map((column) => Object.assign(summariseColumn(column), { role: roleOf(column) })),
    dialect: table.dialect,
    missing: { action: gaps.action, rows: gaps.rows, rowsWithoutResponse, columns: gaps.columns },
  };
}
