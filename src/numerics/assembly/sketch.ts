// A sketch holds X as signed bytes, in blocks of 16 columns. A block runs through the rows in pairs, giving each
// column's two bytes in turn, so that one instruction multiplies a pair of rows of four columns.
// Each column has three measures: the value of one step, the norm of its rounding error, and its own norm.
import { addProduct, at, columnAt, get, ROUNDER, set, total } from './lanes';

const BLOCK = 16;
/** Covers the rounding of single precision. */
const MARGIN: f64 = 1.00001;

function blockAt(bytes: usize, rows: i32, block: i32): usize {
  return bytes + <usize>block * <usize>(((rows + 1) & ~1) * BLOCK);
}

function largestSize(values: usize, n: i32): f64 {
  let pair = f64x2.splat(abs(get(values, n - 1)));
  for (let i = 0; i + 2 <= n; i += 2) pair = f64x2.pmax(pair, f64x2.abs(v128.load(at(values, i))));
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/** Sketches the columns from `first` up to `end`. */
export function sketchColumns(bytes: usize, measures: usize, x: usize, rows: i32, first: i32, end: i32): void {
  const rounder = f64x2.splat(ROUNDER);
  for (let j = first; j < end; j++) {
    const values = columnAt(x, rows, j),
      target = blockAt(bytes, rows, j / BLOCK) + 2 * (j % BLOCK);
    const step = max(largestSize(values, rows), 1e-300) / 127;
    const perStep = f64x2.splat(1 / step);
    let errors = f64x2.splat(0),
      squares = errors;
    for (let i = 0; i < rows; i += 2) {
      const pair = i + 1 < rows ? v128.load(at(values, i)) : v128.load64_zero(at(values, i));
      const steps = f64x2.mul(pair, perStep);
      const rounded = f64x2.add(steps, rounder);
      const error = f64x2.sub(steps, f64x2.sub(rounded, rounder));
      v128.store8_lane(target + i * BLOCK, rounded, 0);
      v128.store8_lane(target + i * BLOCK + 1, rounded, 8);
      errors = addProduct(errors, error, error);
      squares = addProduct(squares, pair, pair);
    }
    set(measures, 3 * j, step);
    set(measures, 3 * j + 1, step * sqrt(total(errors)));
    set(measures, 3 * j + 2, sqrt(total(squares)));
  }
}

/**
 * Divides the measures by the columns' factors, passing over those of factor 0. `steps` takes each column's step as a
 * single. Each block has three `limits`: its largest error, its largest norm, and a bound that screening keeps.
 */
export function scaleMeasures(steps: usize, limits: usize, measures: usize, factors: usize, columns: i32): void {
  for (let j = 0; j < columns; j++) {
    const inverse = get(factors, j) > 0 ? 1 / get(factors, j) : 0.0,
      block = 3 * (j / BLOCK);
    store<f32>(steps + 4 * j, <f32>min(get(measures, 3 * j) * inverse, 1e28));
    set(limits, block, max(get(limits, block), get(measures, 3 * j + 1) * inverse));
    set(limits, block + 1, max(get(limits, block + 1), get(measures, 3 * j + 2) * inverse));
  }
}

/** Rounds v to 16-bit multiples of the returned step, which is coarse enough that no sum with bytes overflows. */
export function roundToShorts(shorts: usize, v: usize, rows: i32): f64 {
  let sizes = 0.0;
  for (let i = 0; i < rows; i++) sizes += abs(get(v, i));
  const step = max(max(largestSize(v, rows) / 32000, sizes / 8e6), 1e-300);
  for (let i = 0; i < rows; i++) store<i16>(shorts + 2 * i, <i16>nearest(get(v, i) / step));
  return step;
}

function storeSizes(sizes: usize, sums: v128, steps: usize): v128 {
  const scaled = f32x4.mul(f32x4.abs(f32x4.convert_i32x4_s(sums)), v128.load(steps));
  v128.store(sizes, scaled);
  return scaled;
}

/** Puts |bytes'shorts| × step for each of a block's columns in `sizes`, as singles, and returns the largest. */
function multiplyBlock(sizes: usize, bytes: usize, shorts: usize, rows: i32, steps: usize): f64 {
  let s0 = i32x4.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  for (const end = shorts + 2 * rows; shorts < end; shorts += 4, bytes += 2 * BLOCK) {
    const pair = v128.load32_splat(shorts);
    s0 = i32x4.add(s0, i32x4.dot_i16x8_s(v128.load8x8_s(bytes), pair));
    s1 = i32x4.add(s1, i32x4.dot_i16x8_s(v128.load8x8_s(bytes, 8), pair));
    s2 = i32x4.add(s2, i32x4.dot_i16x8_s(v128.load8x8_s(bytes, 16), pair));
    s3 = i32x4.add(s3, i32x4.dot_i16x8_s(v128.load8x8_s(bytes, 24), pair));
  }
  const low = f32x4.pmax(storeSizes(sizes, s0, steps), storeSizes(sizes + 16, s1, steps + 16));
  const high = f32x4.pmax(storeSizes(sizes + 32, s2, steps + 32), storeSizes(sizes + 48, s3, steps + 48));
  let largest = f32x4.pmax(low, high);
  largest = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 1, 0, 3, 2)), 0);
}

/**
 * Lists in `out` every column with |x'v| / factor > limit, and those that seem to come within the share `near` of it.
 * The blocks' bounds hold for `previous`; both are brought up to v. Every bound is Cauchy and Schwarz's.
 * `scratch` has room for 16 singles, then for v as shorts with a zero after them.
 */
export function screenColumns(
  out: usize,
  bytes: usize,
  measures: usize,
  rows: i32,
  columns: i32,
  steps: usize,
  limits: usize,
  v: usize,
  previous: usize,
  scratch: usize,
  limit: f64,
  near: f64,
): i32 {
  const shorts = scratch + 4 * BLOCK;
  const step = roundToShorts(shorts, v, rows);
  let moved = 0.0,
    squares = 0.0,
    errors = 0.0;
  for (let i = 0; i < rows; i++) {
    const value = get(v, i),
      change = value - get(previous, i);
    const error = value - step * <f64>load<i16>(shorts + 2 * i);
    moved += change * change;
    squares += value * value;
    errors += error * error;
    set(previous, i, value);
  }
  const drift = sqrt(moved),
    rounding = sqrt(errors),
    norm = sqrt(squares) + rounding;
  let count = 0;
  for (let first = 0; first < columns; first += BLOCK) {
    const own = at(limits, 3 * (first / BLOCK));
    set(own, 2, get(own, 2) + drift * get(own, 1));
    if (get(own, 2) <= near * limit) continue;
    const largest = multiplyBlock(scratch, blockAt(bytes, rows, first / BLOCK), shorts, rows, steps + 4 * first);
    set(own, 2, MARGIN * largest * step + get(own, 0) * norm + get(own, 1) * rounding);
    if (get(own, 2) <= limit && largest * step <= near * limit) continue;
    for (let j = first; j < min(first + BLOCK, columns); j++) {
      const estimate = MARGIN * step * <f64>load<f32>(scratch + 4 * (j - first));
      const inverse = (MARGIN * <f64>load<f32>(steps + 4 * j)) / get(measures, 3 * j);
      const slack = inverse * (get(measures, 3 * j + 1) * norm + get(measures, 3 * j + 2) * rounding);
      store<i32>(out + 4 * count, j);
      count += <i32>(estimate > min(limit - slack, near * limit));
    }
  }
  return count;
}

/** The other layout: each column's bytes together, `stride` apart and padded with zeros, and its step in `steps`. */
export function roundColumns(bytes: usize, steps: usize, x: usize, rows: i32, columns: i32, stride: i32): void {
  for (let j = 0; j < columns; j++) {
    const values = columnAt(x, rows, j),
      target = bytes + <usize>j * <usize>stride;
    const step = max(largestSize(values, rows), 1e-300) / 127,
      perStep = 1 / step;
    for (let i = 0; i < rows; i++) store<i8>(target + i, <i8>reinterpret<i64>(get(values, i) * perStep + ROUNDER));
    memory.fill(target + rows, 0, stride - rows);
    set(steps, j, step);
  }
}

/** `length` is a multiple of 16. */
export function dotBytes(bytes: usize, shorts: usize, length: i32): i32 {
  let sums = i32x4.splat(0);
  for (let i = 0; i < length; i += 16) {
    const low = i32x4.dot_i16x8_s(v128.load8x8_s(bytes + i), v128.load(shorts + 2 * i)),
      high = i32x4.dot_i16x8_s(v128.load8x8_s(bytes + i, 8), v128.load(shorts + 2 * i, 16));
    sums = i32x4.add(sums, i32x4.add(low, high));
  }
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}
