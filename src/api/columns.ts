// Columns in memory reach the engine as the CSV that would hold them. So one reader decides every type, level and gap,
// and a fit of columns has the numbers of a fit of their file.
import { gathered } from '../engine/files/atomic';
import { LIMITS } from '../formats/limits';
import { NameIndex } from '../formats/names';
import { bytesSource, type ByteSource } from '../formats/source';
import type { Table } from '../formats/table';
import type { ReadOptions } from '../model/data';
import type { NamedColumn } from '../model/protocol/calls';
import { Refusal } from '../model/refusal';
import { formatCount } from '../presentation/format';

/** Known, so that the reader guesses none of it. */
const LAYOUT = { separator: 'comma', encoding: 'utf-8', header: true, skip: 0 } satisfies ReadOptions;

/**
 * Begins every row, in an extra column without a heading. The reader passes over a file's empty rows, comments, notes
 * and totals, which it knows by their first cells; in memory every row is data.
 */
const ROW_MARK = 'row';

/** A line break would put the later rows off their lines. The reader makes it a space in any case. */
const quotedCell = (text: string): string => `"${text.replaceAll('"', '""').replace(/[\r\n]+/g, ' ')}"`;

/** Under a decimal comma, 1.234 would be a thousand and more. 1.2340 can be nothing else than it is. */
const unambiguous = (text: string): string => (/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text);

function cellText(cell: NamedColumn['cells'][number], mayBeComma: boolean): string {
  if (typeof cell === 'string') return quotedCell(cell);
  if (cell === null || Number.isNaN(cell)) return '';
  return mayBeComma ? unambiguous(String(cell)) : String(cell);
}

function hasCommaInNumber({ cells }: NamedColumn): boolean {
  return Array.isArray(cells) && cells.some((cell) => typeof cell === 'string' && /,\d/.test(cell));
}

function* csvLines(columns: NamedColumn[], mayBeComma: boolean): Generator<string> {
  yield `,${columns.map(({ name }) => quotedCell(name)).join()}\n`;
  for (let row = 0; row < columns[0].cells.length; row++) {
    yield `${ROW_MARK},${columns.map(({ cells }) => cellText(cells[row], mayBeComma)).join()}\n`;
  }
}

function checkColumns(columns: NamedColumn[], options: ReadOptions): void {
  if (columns.length * columns[0].cells.length > LIMITS.cells) {
    throw new Refusal(`The columns have more than the limit of ${formatCount(LIMITS.cells, 'cell')}. Pass fewer.`);
  }
  const name = (Object.keys(LAYOUT) as (keyof typeof LAYOUT)[]).find((key) => options[key] !== undefined);
  if (name) throw new Refusal(`Columns in memory have no layout to set. Leave out "${name}".`, [{ name }]);
  // The reader would list the extra column among those to choose from.
  const index = new NameIndex(columns.map((column) => column.name));
  for (const { column, type } of options.types ?? []) index.require(column, `to read as a ${type}`);
}

export function readColumns(
  columns: NamedColumn[],
  options: ReadOptions,
  read: (source: ByteSource, options: ReadOptions) => Table,
): Table {
  checkColumns(columns, options);
  // The decimal mark is for numbers that come as text, and is chosen or guessed as in a file.
  const mayBeComma = options.decimal === 'comma' || columns.some(hasCommaInNumber);
  const bytes = Buffer.concat(Array.from(gathered(csvLines(columns, mayBeComma)), (text) => Buffer.from(text)));
  const table = read(bytesSource(bytes), { ...options, ...LAYOUT, ...(!mayBeComma && { decimal: 'point' }) });
  return { ...table, columns: table.columns.slice(-columns.length) };
}
