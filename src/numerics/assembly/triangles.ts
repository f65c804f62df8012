// ../triangles.ts describes the layout. `rows` has two integers for each row: where it starts, and its count of lanes.
import { at, get, index, pair, set, storePair } from './lanes';
import { addScaled } from './vectors';

/** The address of entry (a, b), for a ≤ b, in the given lane. */
function entry(values: usize, rows: usize, a: i32, b: i32, lane: i32): usize {
  return at(values, index(rows, 2 * a) + (b - a) * index(rows, 2 * a + 1) + lane);
}

/** target -= u v w */
function subtractProducts(target: usize, u: usize, v: usize, w: usize, n: i32): void {
  const end = (<usize>(n & ~1)) << 3;
  for (let offset: usize = 0; offset < end; offset += 16) {
    const product = f64x2.mul(f64x2.mul(v128.load(u + offset), v128.load(w + offset)), v128.load(v + offset));
    v128.store(target + offset, f64x2.sub(v128.load(target + offset), product));
  }
  if (n & 1) set(target, n - 1, get(target, n - 1) - get(u, n - 1) * get(w, n - 1) * get(v, n - 1));
}

export function doubleLanes(values: usize, rows: usize, size: i32, from: i32, count: i32): void {
  for (let a = from; a < size; a++) {
    for (let b = a; b < size; b++) {
      const source = entry(values, rows, a, b, 0);
      if (count == 1) set(source, 1, get(source, 0));
      else for (let i = 0; i < count; i += 2) v128.store(at(source, count + i), v128.load(at(source, i)));
    }
  }
}

export function foldLanes(values: usize, rows: usize, size: i32, from: i32, count: i32): void {
  for (let a = from; a < size; a++) {
    for (let b = a; b < size; b++) addScaled(entry(values, rows, a, b, 0), 1, entry(values, rows, a, b, count), count);
  }
}

export function eliminateRow(
  values: usize,
  rows: usize,
  size: i32,
  j: i32,
  first: i32,
  count: i32,
  ridge: f64,
  least: f64,
): bool {
  const inverses = entry(values, rows, j, j, first);
  let failed = false;
  for (let i = 0; i < count; i += 2) {
    const pivot = f64x2.add(f64x2.pmax(inline.always(pair(inverses, i, count)), f64x2.splat(0)), f64x2.splat(ridge));
    const isSmall = f64x2.lt(pivot, f64x2.splat(least));
    inline.always(storePair(inverses, i, count, v128.andnot(f64x2.div(f64x2.splat(1), pivot), isSmall)));
    if (i64x2.bitmask(isSmall) & (i + 1 < count ? 3 : 1)) failed = true;
  }
  for (let a = j + 1; a < size; a++) {
    const own = entry(values, rows, j, a, first);
    for (let b = a; b < size; b++) {
      subtractProducts(entry(values, rows, a, b, first), own, entry(values, rows, j, b, first), inverses, count);
    }
  }
  return !failed;
}

export function substituteRow(
  moments: usize,
  momentRows: usize,
  values: usize,
  rows: usize,
  size: i32,
  j: i32,
  first: i32,
  count: i32,
): void {
  const inverses = entry(values, rows, j, j, first);
  for (let a = size; a >= j; a--) {
    const target = entry(moments, momentRows, j, a, first);
    for (let b = j + 1; b < size; b++) {
      const moment = entry(moments, momentRows, min(a, b), max(a, b), first);
      subtractProducts(target, entry(values, rows, j, b, first), moment, inverses, count);
    }
  }
}
