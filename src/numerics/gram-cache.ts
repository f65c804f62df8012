import {
  column,
  indices,
  indicesOf,
  matrix,
  range,
  uninitialised,
  type Indices,
  type Matrix,
  type Vector,
} from './arrays';
import { scoped } from './heap';
import { kernels } from './kernels';
import { gram } from './products';
import type { Workers } from './tasks';
import { transposeTimes } from './vectors';

/**
 * X'X, whole or a few columns of it; plain data that all threads read and fill together.
 * A stored product equals a fresh one to the last bit, so what happens to be stored never changes a result.
 */
export interface GramCache {
  x: Matrix;
  stored: Matrix;
  /** For each column of X, its place in `stored`, or -1. */
  slots: Indices;
  /** One number: how many places are taken. */
  taken: Indices;
  /** Whether all of it was formed at the start. */
  whole: boolean;
}

const LEAST_STORED_VALUES = 5e6;

/** A chain sooner or later asks for most columns of a moderate X'X; a greedy search asks for few. */
export type ExpectedUse = 'most' | 'few';

/** Forms the whole of X'X where that is cheaper than forming the columns that a search will ask for. */
export function gramCache(
  x: Matrix,
  formed: Matrix | null,
  workers?: Workers,
  demand: ExpectedUse = 'most',
): GramCache {
  const { rows, columns } = x;
  const isModerate = columns <= 2500 && rows * columns * columns <= 1.5e9;
  if (formed || columns <= 600 || (demand === 'most' && isModerate)) {
    return {
      x,
      stored: formed ?? gram(x, { workers }),
      slots: indicesOf(range(columns)),
      taken: indices(1, columns),
      whole: true,
    };
  }
  const room = Math.min(columns, Math.floor(Math.max(LEAST_STORED_VALUES / columns, rows / 8)));
  return {
    x,
    stored: matrix(columns, room, uninitialised(columns * room)),
    slots: indices(columns, -1),
    taken: indices(1),
    whole: false,
  };
}

/** out[a] = the product of column j with column which[a]. */
export function gatherProducts(out: Vector, cache: GramCache, j: number, which: Indices, count: number): void {
  const { x, slots, stored } = cache;
  kernels.gatherProducts(
    out.byteOffset,
    j,
    which.byteOffset,
    count,
    x.values.byteOffset,
    x.rows,
    x.columns,
    slots.byteOffset,
    stored.values.byteOffset,
  );
}

export function isStored({ slots }: GramCache, j: number): boolean {
  return Atomics.load(slots, j) >= 0;
}

/** Stores these columns of X'X, as far as there is room. */
export function store(cache: GramCache, columns: number[]): void {
  const { x, slots, stored, taken } = cache;
  const wanted = columns.filter((j) => !isStored(cache, j));
  if (wanted.length === 0 || Atomics.load(taken, 0) >= stored.columns) return;
  const first = Atomics.add(taken, 0, wanted.length);
  const added = wanted.slice(0, Math.max(0, stored.columns - first));
  if (added.length === 0) return;
  scoped(() => {
    const out = column(stored, first).byteOffset;
    kernels.storeProducts(out, indicesOf(added).byteOffset, added.length, x.values.byteOffset, x.rows, x.columns);
  });
  added.forEach((j, a) => Atomics.store(slots, j, first + a));
}

/** X' times column j. */
export function productsWith(cache: GramCache, j: number): Vector {
  const { x, slots, stored } = cache;
  if (isStored(cache, j)) return column(stored, slots[j]);
  return transposeTimes(uninitialised(x.columns), x, column(x, j));
}
