import { at, columnAt, get, set } from './lanes';

/** The least of sign × aᵢ, passing over NaN. */
export function leastSigned(a: usize, n: i32, sign: f64): f64 {
  const factor = f64x2.splat(sign);
  let first = f64x2.splat(Infinity),
    second = first;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    first = f64x2.pmin(first, f64x2.mul(v128.load(at(a, i)), factor));
    second = f64x2.pmin(second, f64x2.mul(v128.load(at(a, i), 16), factor));
  }
  first = f64x2.pmin(first, second);
  let least = min(f64x2.extract_lane(first, 0), f64x2.extract_lane(first, 1));
  for (; i < n; i++) if (sign * get(a, i) < least) least = sign * get(a, i);
  return least;
}

export function columnRanges(out: usize, x: usize, rows: i32, columns: i32): void {
  for (let j = 0; j < columns; j++) {
    set(out, 2 * j, leastSigned(columnAt(x, rows, j), rows, 1));
    set(out, 2 * j + 1, -leastSigned(columnAt(x, rows, j), rows, -1));
  }
}
