// Access to arrays of doubles, by element and by pair.

/** Adding this rounds a double to a whole number, which then stands in its lowest bits. */
export const ROUNDER: f64 = 6755399441055744.0;

export function at(array: usize, i: i32): usize {
  return array + ((<usize>i) << 3);
}

export function get(array: usize, i: i32): f64 {
  return load<f64>(at(array, i));
}

export function set(array: usize, i: i32, value: f64): void {
  store<f64>(at(array, i), value);
}

export function index(array: usize, i: i32): i32 {
  return load<i32>(array + ((<usize>i) << 2));
}

/** The address of column `j` in a matrix of `rows` rows. */
export function columnAt(matrix: usize, rows: i32, j: i32): usize {
  return matrix + ((<usize>rows * <usize>j) << 3);
}

/** sum + a b, rounded twice: a fused form would round differently from one machine to the next. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Elements i and i + 1 of n, or element i and a zero where it is the last. */
export function pair(array: usize, i: i32, n: i32): v128 {
  return i + 1 < n ? v128.load(at(array, i)) : v128.load64_zero(at(array, i));
}

export function storePair(array: usize, i: i32, n: i32, value: v128): void {
  if (i + 1 < n) v128.store(at(array, i), value);
  else v128.store64_lane(at(array, i), value, 0);
}
