import { allocate, memory } from './heap';

declare const onHeap: unique symbol;

/** Numbers on the shared heap. Kernels accept nothing else, and other threads receive them without a copy. */
export type Vector = Float64Array & { readonly [onHeap]: true };

/** Whole numbers on the shared heap. */
export type Indices = Int32Array & { readonly [onHeap]: true };

/** Stored column after column. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Vector;
}

/** A vector with arbitrary contents, whose pages cost nothing until they are written. */
export function uninitialised(length: number): Vector {
  const address = allocate(8 * length);
  return new Float64Array(memory.buffer, address, length) as Vector;
}

export function vector(length: number, value = 0): Vector {
  return uninitialised(length).fill(value);
}

export function vectorOf(values: ArrayLike<number>): Vector {
  const copy = uninitialised(values.length);
  copy.set(values);
  return copy;
}

export function indices(length: number, value = 0): Indices {
  const address = allocate(4 * length);
  return (new Int32Array(memory.buffer, address, length) as Indices).fill(value);
}

export function indicesOf(values: ArrayLike<number>): Indices {
  const copy = indices(values.length);
  copy.set(values);
  return copy;
}

export function matrix(rows: number, columns: number, values: Vector = vector(rows * columns)): Matrix {
  return { rows, columns, values };
}

/** A vector as a matrix of one column. */
export function asColumn(values: Vector): Matrix {
  return matrix(values.length, 1, values);
}

/** A view of part of a vector. */
export function segment(values: Vector, start: number, end: number): Vector {
  return values.subarray(start, end) as Vector;
}

/** A view of one column. In a hot loop prefer the operations that take a column's index, which make no view. */
export function column({ rows, values }: Matrix, j: number): Vector {
  return segment(values, j * rows, (j + 1) * rows);
}

/** A view of the columns from `first` up to `end`. */
export function columnsBetween({ rows, values }: Matrix, first: number, end: number): Matrix {
  return matrix(rows, end - first, segment(values, first * rows, end * rows));
}

/** A copy of the listed columns. */
export function selectColumns(x: Matrix, columns: ArrayLike<number>): Matrix {
  const selected = matrix(x.rows, columns.length, uninitialised(x.rows * columns.length));
  for (let a = 0; a < columns.length; a++) selected.values.set(column(x, columns[a]), a * x.rows);
  return selected;
}

/** 0, 1, …, length - 1. */
export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}
