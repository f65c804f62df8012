import { exponential, logarithm } from './elementary';
import { addProduct, at, columnAt, get, index, pair, set, storePair, total } from './lanes';

export function dot(a: usize, b: usize, n: i32): f64 {
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  let i = 0;
  for (; i + 8 <= n; i += 8) {
    const u = at(a, i),
      v = at(b, i);
    s0 = addProduct(s0, v128.load(u), v128.load(v));
    s1 = addProduct(s1, v128.load(u, 16), v128.load(v, 16));
    s2 = addProduct(s2, v128.load(u, 32), v128.load(v, 32));
    s3 = addProduct(s3, v128.load(u, 48), v128.load(v, 48));
  }
  for (; i + 2 <= n; i += 2) s0 = addProduct(s0, v128.load(at(a, i)), v128.load(at(b, i)));
  const sum = total(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  return i < n ? sum + get(a, i) * get(b, i) : sum;
}

export function weightedDot(a: usize, b: usize, w: usize, n: i32): f64 {
  let s0 = f64x2.splat(0),
    s1 = s0;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const u = at(a, i),
      v = at(b, i),
      t = at(w, i);
    s0 = addProduct(s0, f64x2.mul(v128.load(u), v128.load(v)), v128.load(t));
    s1 = addProduct(s1, f64x2.mul(v128.load(u, 16), v128.load(v, 16)), v128.load(t, 16));
  }
  let sum = total(f64x2.add(s0, s1));
  for (; i < n; i++) sum += get(a, i) * get(b, i) * get(w, i);
  return sum;
}

export function sum(a: usize, n: i32): f64 {
  let s0 = f64x2.splat(0),
    s1 = s0;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    s0 = f64x2.add(s0, v128.load(at(a, i)));
    s1 = f64x2.add(s1, v128.load(at(a, i), 16));
  }
  let result = total(f64x2.add(s0, s1));
  for (; i < n; i++) result += get(a, i);
  return result;
}

/** target += factor source */
export function addScaled(target: usize, factor: f64, source: usize, n: i32): void {
  const f = f64x2.splat(factor);
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const t = at(target, i),
      s = at(source, i);
    v128.store(t, addProduct(v128.load(t), f, v128.load(s)));
    v128.store(t, addProduct(v128.load(t, 16), f, v128.load(s, 16)), 16);
  }
  for (; i < n; i++) set(target, i, get(target, i) + factor * get(source, i));
}

/** out = (source + shift) factor */
export function shiftAndScale(out: usize, source: usize, shift: f64, factor: f64, n: i32): void {
  const s = f64x2.splat(shift),
    f = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(out, i), f64x2.mul(f64x2.add(v128.load(at(source, i)), s), f));
  if (i < n) set(out, i, (get(source, i) + shift) * factor);
}

export function multiplyElements(out: usize, a: usize, b: usize, n: i32): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(out, i), f64x2.mul(v128.load(at(a, i)), v128.load(at(b, i))));
  if (i < n) set(out, i, get(a, i) * get(b, i));
}

export function raiseTo(values: usize, least: f64, n: i32): void {
  for (let i = 0; i < n; i += 2) {
    inline.always(storePair(values, i, n, f64x2.pmax(inline.always(pair(values, i, n)), f64x2.splat(least))));
  }
}

/** out = factor log source */
export function logarithms(out: usize, source: usize, factor: f64, n: i32): void {
  for (let i = 0; i < n; i += 2) {
    const logs = inline.always(logarithm(inline.always(pair(source, i, n))));
    inline.always(storePair(out, i, n, f64x2.mul(logs, f64x2.splat(factor))));
  }
}

/** out = exp(source + shift), or 0 where that exponent is not above `least`. */
export function exponentials(out: usize, source: usize, shift: f64, least: f64, n: i32): void {
  const floor = f64x2.splat(least);
  for (let i = 0; i < n; i += 2) {
    const exponent = f64x2.add(inline.always(pair(source, i, n)), f64x2.splat(shift));
    const power = inline.always(exponential(f64x2.pmax(exponent, floor)));
    inline.always(storePair(out, i, n, v128.and(power, f64x2.gt(exponent, floor))));
  }
}

/** out = X'v */
export function transposeTimes(out: usize, x: usize, rows: i32, columns: i32, v: usize): void {
  for (let j = 0; j < columns; j++) set(out, j, dot(columnAt(x, rows, j), v, rows));
}

/** target += factor Σ coefficients[a] X[:, which[a]], four columns at a time to spare the stores. */
export function addColumns(
  target: usize,
  factor: f64,
  x: usize,
  rows: i32,
  which: usize,
  coefficients: usize,
  count: i32,
): void {
  let a = 0;
  for (; a + 4 <= count; a += 4) {
    const x0 = columnAt(x, rows, index(which, a)),
      x1 = columnAt(x, rows, index(which, a + 1));
    const x2 = columnAt(x, rows, index(which, a + 2)),
      x3 = columnAt(x, rows, index(which, a + 3));
    const c0 = factor * get(coefficients, a),
      c1 = factor * get(coefficients, a + 1);
    const c2 = factor * get(coefficients, a + 2),
      c3 = factor * get(coefficients, a + 3);
    const f0 = f64x2.splat(c0),
      f1 = f64x2.splat(c1),
      f2 = f64x2.splat(c2),
      f3 = f64x2.splat(c3);
    let i = 0;
    for (; i + 2 <= rows; i += 2) {
      const first = addProduct(f64x2.mul(f0, v128.load(at(x0, i))), f1, v128.load(at(x1, i)));
      const second = addProduct(f64x2.mul(f2, v128.load(at(x2, i))), f3, v128.load(at(x3, i)));
      v128.store(at(target, i), f64x2.add(v128.load(at(target, i)), f64x2.add(first, second)));
    }
    if (i < rows)
      set(target, i, get(target, i) + (c0 * get(x0, i) + c1 * get(x1, i) + (c2 * get(x2, i) + c3 * get(x3, i))));
  }
  for (; a < count; a++) addScaled(target, factor * get(coefficients, a), columnAt(x, rows, index(which, a)), rows);
}
