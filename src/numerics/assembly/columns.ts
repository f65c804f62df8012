import { leastSigned } from './extremes';
import { addProduct, at, columnAt, get, index, set, total } from './lanes';
import { dot, shiftAndScale, sum, weightedDot } from './vectors';

/** out[a] = X[:, which[a]]'v, four columns at a time so that they share the loads of v. */
export function columnDots(out: usize, x: usize, rows: i32, which: usize, count: i32, v: usize): void {
  let a = 0;
  for (; a + 4 <= count; a += 4) {
    const x0 = columnAt(x, rows, index(which, a)),
      x1 = columnAt(x, rows, index(which, a + 1));
    const x2 = columnAt(x, rows, index(which, a + 2)),
      x3 = columnAt(x, rows, index(which, a + 3));
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    const end = (<usize>(rows & ~1)) << 3;
    for (let offset: usize = 0; offset < end; offset += 16) {
      const u = v128.load(v + offset);
      s0 = addProduct(s0, u, v128.load(x0 + offset));
      s1 = addProduct(s1, u, v128.load(x1 + offset));
      s2 = addProduct(s2, u, v128.load(x2 + offset));
      s3 = addProduct(s3, u, v128.load(x3 + offset));
    }
    const odd = rows & 1 ? get(v, rows - 1) : 0.0;
    set(out, a, total(s0) + odd * get(x0, rows - 1));
    set(out, a + 1, total(s1) + odd * get(x1, rows - 1));
    set(out, a + 2, total(s2) + odd * get(x2, rows - 1));
    set(out, a + 3, total(s3) + odd * get(x3, rows - 1));
  }
  for (; a < count; a++) set(out, a, dot(columnAt(x, rows, index(which, a)), v, rows));
}

function weightedSum(values: usize, weights: usize, n: i32): f64 {
  return weights ? dot(values, weights, n) : sum(values, n);
}

function weightedSquares(values: usize, weights: usize, n: i32): f64 {
  return weights ? weightedDot(values, values, weights, n) : dot(values, values, n);
}

/** Two steps of centring keep the digits of a column with a large offset. `weights` may be null. */
export function standardiseColumns(
  centers: usize,
  scales: usize,
  x: usize,
  rows: i32,
  columns: i32,
  weights: usize,
  observations: f64,
): void {
  for (let j = 0; j < columns; j++) {
    const values = columnAt(x, rows, j);
    const center = weightedSum(values, weights, rows) / observations;
    shiftAndScale(values, values, -center, 1, rows);
    let unit = 1.0;
    let squares = weightedSquares(values, weights, rows);
    if (!(squares > 1e-200 && squares < 1e200)) {
      const largest = -min(leastSigned(values, rows, 1), leastSigned(values, rows, -1));
      // A response can be constant within a fold.
      if (largest > 0) unit = largest;
      shiftAndScale(values, values, 0, 1 / unit, rows);
      squares = weightedSquares(values, weights, rows);
    }
    const remainder = weightedSum(values, weights, rows) / observations;
    const variance = (squares - observations * (remainder * remainder)) / (observations - 1);
    const spread = variance > 0 ? sqrt(variance) : 1.0;
    shiftAndScale(values, values, -remainder, 1 / spread, rows);
    set(centers, j, center + remainder * unit);
    set(scales, j, spread * unit);
  }
}

/** Each column's variance under `shares`, which sum to one. The columns must be roughly centred already. */
export function columnVariances(out: usize, x: usize, rows: i32, columns: i32, shares: usize): void {
  for (let j = 0; j < columns; j++) {
    const values = columnAt(x, rows, j);
    let first = f64x2.splat(0),
      second = first;
    for (let i = 0; i + 2 <= rows; i += 2) {
      const pair = v128.load(at(values, i));
      const weighted = f64x2.mul(pair, v128.load(at(shares, i)));
      first = f64x2.add(first, weighted);
      second = addProduct(second, weighted, pair);
    }
    const last = get(values, rows - 1);
    const odd = rows & 1 ? last * get(shares, rows - 1) : 0.0;
    const mean = total(first) + odd;
    set(out, j, total(second) + odd * last - mean * mean);
  }
}

export function scaleBySpreads(factors: usize, spreads: usize, variances: usize, count: i32, least: f64): void {
  for (let j = 0; j < count; j++) {
    const varies = get(variances, j) > least;
    if (varies) set(spreads, j, sqrt(get(variances, j)));
    set(factors, j, varies ? get(factors, j) * get(spreads, j) : Infinity);
  }
}

/** out[a, j] = factors[a] X[which[a], j] for the first `count` rows of `out`. */
export function gatherScaledRows(
  out: usize,
  outRows: i32,
  x: usize,
  rows: i32,
  columns: i32,
  which: usize,
  factors: usize,
  count: i32,
): void {
  for (let j = 0; j < columns; j++) {
    const source = columnAt(x, rows, j),
      target = columnAt(out, outRows, j);
    for (let a = 0; a < count; a++) set(target, a, get(factors, a) * get(source, index(which, a)));
  }
}
