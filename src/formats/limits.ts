import { Refusal } from '../model/refusal';
import { formatCount } from '../presentation/format';

export const LIMITS = {
  fileBytes: 8e9,
  /** Of a file, and of a design with its dummies, products and lags: 1.6 GB of doubles. */
  cells: 200_000_000,
  columns: 1_000_000,
  rowBytes: 64_000_000,
  cellLength: 1_000_000,
  /** Of a factor in a model. */
  levels: 1000,
  /** Of a text column in a table; its further values are not told apart. */
  distinctTexts: 2_000_000,
} as const;

export function tooManyColumns(): Refusal {
  const limit = formatCount(LIMITS.columns, 'column');
  return new Refusal(`The file has more than the limit of ${limit}. Save a copy with fewer.`);
}

export function tooManyCells(columns: number): Refusal {
  const rows = formatCount(Math.floor(LIMITS.cells / columns), 'row');
  return new Refusal(
    `The file has more than the limit of ${formatCount(LIMITS.cells, 'cell')}, which is ${rows} of its ` +
      `${formatCount(columns, 'column')}. Save a copy with fewer rows or columns.`,
  );
}
