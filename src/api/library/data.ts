// What a caller may pass as data, checked and copied at once, so that later changes to it change no fit.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Data, NamedColumn } from '../../model/protocol/calls';
import { Refusal } from '../../model/refusal';
import { formatCount } from '../../presentation/format';

/** A path, or a `file:` URL. */
export type FilePath = string | { href: string; protocol: string };

/** `null`, `undefined` and `NaN` are gaps. */
export type Cell = number | bigint | string | boolean | null | undefined;

/** Arrays or typed arrays of one length, by name. */
export interface Columns {
  readonly [name: string]: ArrayLike<Cell>;
}

const EXAMPLE = 'such as { y: [1.2, 3.4], dose: [10, 20] }';

/** Such as "Date" or "Null". Unlike `instanceof`, it knows values from another realm. */
export const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** Absolute, because a child may have started in another working folder. */
export function pathOf(path: FilePath): string {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return resolve(path);
  if (!(path instanceof URL)) throw new Refusal('That is no path. Name the file by a string or a file: URL.');
  if (path.protocol === 'file:') return fileURLToPath(path);
  throw new Refusal(`Sparsefit uses files on this machine alone, and "${path.href}" is none. Name a file.`);
}

function copyCell(cell: unknown, name: string, index: number): NamedColumn['cells'][number] {
  if (typeof cell === 'number' || typeof cell === 'string' || typeof cell === 'boolean') return cell;
  if (cell === null || cell === undefined) return null;
  if (typeof cell === 'bigint') return String(cell);
  throw new Refusal(
    `The column "${name}" has a value of type ${kindOf(cell)} at index ${index}. ` +
      'Use numbers, strings or booleans, and null or NaN for a gap.',
  );
}

function copyColumn([name, column]: [string, unknown]): NamedColumn {
  if (name.trim() === '') throw new Refusal('A column has a blank name. Give it one.');
  if (!Array.isArray(column) && !(ArrayBuffer.isView(column) && 'length' in column)) {
    throw new Refusal(`The column "${name}" is of type ${kindOf(column)}. Make it an array or a typed array.`);
  }
  const cells = column as ArrayLike<unknown>;
  // Numbers pass to another process far faster in one block.
  if (ArrayBuffer.isView(cells) && typeof cells[0] === 'number')
    return { name, cells: new Float64Array(cells as ArrayLike<number>) };
  const numbers = new Float64Array(cells.length);
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index] ?? NaN;
    if (typeof cell !== 'number') return { name, cells: Array.from(cells, (each, i) => copyCell(each, name, i)) };
    numbers[index] = cell;
  }
  return { name, cells: numbers };
}

export function dataOf(data: FilePath | Columns): Data {
  if (typeof data === 'string' || data instanceof URL) return pathOf(data as FilePath);
  if (kindOf(data) !== 'Object') {
    throw new Refusal(`The data are of type ${kindOf(data)}. Pass a file's path, or an object of columns ${EXAMPLE}.`);
  }
  const columns = Object.entries(data).map(copyColumn);
  if (columns.length === 0) throw new Refusal(`The data have no columns. Pass an object of arrays, ${EXAMPLE}.`);
  const [first] = columns;
  const ragged = columns.find(({ cells }) => cells.length !== first.cells.length);
  if (ragged) {
    throw new Refusal(
      `The column "${ragged.name}" has ${formatCount(ragged.cells.length, 'value')}, but "${first.name}" has ` +
        `${first.cells.length}. Give every column one value for each row, with null for a gap.`,
    );
  }
  if (first.cells.length === 0) throw new Refusal('The columns are empty. Give them at least one row.');
  return columns;
}
