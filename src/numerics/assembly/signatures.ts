// A signature is 128 bits, and stands for its complement too. Its two best matches are a column and a distance each.
import { at, columnAt, get, index, set } from './lanes';

/** 2⁶⁴ over the golden ratio, for Fibonacci hashing. */
const GOLDEN: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

function entryAt(array: usize, i: i32): usize {
  return array + ((<usize>i) << 4);
}

function setIndex(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((<usize>i) << 2), value);
}

/** Adds a column, times `signs`, round 128 bins. */
function fold(bins: usize, values: usize, signs: usize, rows: i32): void {
  let i = 0;
  for (; i + 1 < rows; i += 2) {
    const bin = bins + ((<usize>(i & 127)) << 3),
      row = (<usize>i) << 3;
    v128.store(bin, f64x2.add(v128.load(bin), f64x2.mul(v128.load(values + row), v128.load(signs + row))));
  }
  if (i < rows) set(bins, i & 127, get(bins, i & 127) + get(values, i) * get(signs, i));
}

/**
 * Each column's signature: the signs of the Hadamard transform of its bins. `out` comes as zeros. Several `copies` of a
 * column must fit in the bins side by side.
 */
export function signColumns(
  out: usize,
  x: usize,
  rows: i32,
  columns: i32,
  signs: usize,
  copies: i32,
  bins: usize,
): void {
  for (let j = 0; j < columns; j++) {
    memory.fill(bins, 0, 128 * 8);
    for (let c = 0; c < copies; c++) fold(at(bins, c * rows), columnAt(x, rows, j), at(signs, c * rows), rows);
    for (let span: usize = 16; span < 128 * 8; span <<= 1) {
      for (let start = bins; start < bins + 128 * 8; start += 2 * span) {
        for (let bin = start; bin < start + span; bin += 16) {
          const a = v128.load(bin),
            b = v128.load(bin + span);
          v128.store(bin, f64x2.add(a, b));
          v128.store(bin + span, f64x2.sub(a, b));
        }
      }
    }
    // The last round is within each pair of bins.
    for (let i = 0; i < 128; i += 2) {
      const a = get(bins, i),
        b = get(bins, i + 1);
      const bits = (<i32>(a + b > 0)) | ((<i32>(a - b > 0)) << 1);
      setIndex(entryAt(out, j), i >> 5, index(entryAt(out, j), i >> 5) | (bits << (i & 31)));
    }
  }
}

/** Returns the distance that a further match must beat. */
function offer(matches: usize, j: i32, other: i32, distance: i32): i32 {
  const own = entryAt(matches, j);
  if (distance < index(own, 3) && index(own, 0) != other && index(own, 2) != other) {
    const place = distance < index(own, 1) ? 0 : 2;
    if (place == 0) store<i64>(own, load<i64>(own), 8);
    setIndex(own, place, other);
    setIndex(own, place + 1, distance);
  }
  return index(own, 3);
}

/** Hashes the bits under `mask` to `bits` bits. They are read relative to bit `pivot`, so a complement hashes alike. */
export function hashSignatures(keys: usize, signatures: usize, count: i32, mask: usize, pivot: i32, bits: i32): void {
  for (let j = 0; j < count; j++) {
    const own = entryAt(signatures, j);
    const flip = -(<i64>((index(own, pivot >> 5) >> (pivot & 31)) & 1));
    let key = <u64>((load<i64>(own) ^ flip) & load<i64>(mask)) * GOLDEN;
    key = (key ^ (key >> 32) ^ (<u64>((load<i64>(own, 8) ^ flip) & load<i64>(mask, 8)))) * GOLDEN;
    setIndex(keys, j, <i32>(key >> (64 - bits)));
  }
}

/** A counting sort. `ends` comes with a zero for each possible key, and leaves with the place where its run ends. */
export function orderByKey(order: usize, ends: usize, buckets: i32, keys: usize, count: i32): void {
  for (let j = 0; j < count; j++) setIndex(ends, index(keys, j), index(ends, index(keys, j)) + 1);
  for (let bucket = 0, total = 0; bucket < buckets; bucket++) {
    const size = index(ends, bucket);
    setIndex(ends, bucket, total);
    total += size;
  }
  for (let j = 0; j < count; j++) {
    const place = index(ends, index(keys, j));
    setIndex(ends, index(keys, j), place + 1);
    setIndex(order, place, j);
  }
}

/**
 * Compares each signature with up to `window` before it in its bucket, unless they are of one group. `sorted` and `bars`
 * are scratch, for the signatures and the distances to beat in the buckets' order, which keeps the inner loop in the cache.
 */
export function matchSignatures(
  matches: usize,
  signatures: usize,
  groups: usize,
  order: usize,
  ends: usize,
  buckets: i32,
  window: i32,
  sorted: usize,
  bars: usize,
): void {
  for (let bucket = 0, start = 0; bucket < buckets; start = index(ends, bucket++)) {
    const end = index(ends, bucket);
    if (end - start < 2) continue;
    for (let a = start; a < end; a++) {
      const i = index(order, a);
      const low = load<i64>(entryAt(signatures, i)),
        high = load<i64>(entryAt(signatures, i), 8);
      let bar = index(entryAt(matches, i), 3);
      for (let b = max(start, a - window); b < a; b++) {
        const other = entryAt(sorted, b);
        const differing = <i32>(popcnt(low ^ load<i64>(other)) + popcnt(high ^ load<i64>(other, 8)));
        const distance = 64 - abs(64 - differing);
        if (distance >= bar && distance >= index(bars, b)) continue;
        const j = index(order, b);
        if (index(groups, i) == index(groups, j)) continue;
        bar = offer(matches, i, j, distance);
        setIndex(bars, b, offer(matches, j, i, distance));
      }
      v128.store(entryAt(sorted, a), i64x2(low, high));
      setIndex(bars, a, bar);
    }
  }
}
