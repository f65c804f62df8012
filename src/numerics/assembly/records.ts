// Splits delimited text into records and cells, and converts plain numbers on the way.
// ../records.ts describes what is written. The text ends in a line break, with sixteen readable bytes after it.
import { at, get, index } from './lanes';

const LONG: u32 = 13;
const TEXT: u32 = 14;
const EMPTY: u32 = 15;
const QUOTED: u32 = 16;
const NOT_PLAIN: usize = 0;

const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const ZERO: u32 = 48;
const BACKSLASH: u32 = 92;

const EACH_BYTE: u64 = ((<u64>0x01010101) << 32) | 0x01010101;
const EACH_PAIR: u64 = ((<u64>0x00010001) << 32) | 0x00010001;

/** The powers of ten that a double holds exactly. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
const WHOLE_POWERS = memory.data<i32>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);

/** For `readShortRun`: where each of eight digits lies, from the end of its number; their weights; those of their pairs. */
const DIGIT_PLACES = memory.data<i8>([-8, -64, -7, -64, -6, -64, -5, -64, -4, -64, -3, -64, -2, -64, -1, -64]);
const DIGIT_WEIGHTS = memory.data<i16>([1000, 100, 10, 1, 1000, 100, 10, 1]);
const PAIR_WEIGHTS = memory.data<i16>([10000, 10000, 1, 1, 0, 0, 0, 0]);

let separator: u32 = 0;
let quote: u32 = 0;
let textStart: usize = 0;
let textEnd: usize = 0;
let line: i32 = 0;
let runEnd: usize = 0;

function byte(p: usize): u32 {
  return load<u8>(p);
}

function endsCell(c: u32): bool {
  return c == separator || c == LF || c == CR || (separator == SPACE && c == 9);
}

function skipBlanks(p: usize): usize {
  while (byte(p) == SPACE || (byte(p) == 9 && separator != 9)) p++;
  return p;
}

/** The leading half of a double, whose products are exact (Veltkamp's split). */
function leadingHalf(x: f64): f64 {
  const scaled = 134217729.0 * x;
  return scaled - (scaled - x);
}

/**
 * digits / power correctly rounded, for more digits than a double holds: the first quotient is corrected by its
 * remainder, which Dekker's product gives exactly. NaN if that lands too near a tie to be sure.
 */
function longQuotient(digits: u64, power: f64): f64 {
  const high = <f64>digits,
    low = <f64>(<i64>(digits - <u64>high));
  const quotient = high / power,
    product = quotient * power;
  const q1 = leadingHalf(quotient),
    q2 = quotient - q1,
    p1 = leadingHalf(power),
    p2 = power - p1;
  const productError = q1 * p1 - product + q1 * p2 + q2 * p1 + q2 * p2;
  const correction = (high - product - productError + low) / power;
  const value = quotient + correction * (1 + 1e-12);
  return value == quotient + correction * (1 - 1e-12) ? value : NaN;
}

/** Stores digits / 10^places as a double. False where that cannot be done to the last bit. */
function storeLong(digits: u64, places: i32, negative: u32, cell: usize, extra: usize): bool {
  if (abs(places) > 22) return false;
  const power = get(POWERS, abs(places));
  let value: f64 = NaN;
  if (digits >> 53 == 0) value = places < 0 ? <f64>digits * power : <f64>digits / power;
  else if (places >= 0) value = longQuotient(digits, power);
  store<u32>(cell, LONG);
  store<f64>(extra, negative ? -value : value);
  return !isNaN(value);
}

/** Reads [sign] digits [mark digits] [exponent], and returns where that ends. */
function readNumber(p: usize, mark: u32, cell: usize, extra: usize): usize {
  const negative = <u32>(byte(p) == 45);
  p += negative | (<u32>(byte(p) == 43));
  const first = p;
  let digits: u64 = 0;
  for (; byte(p) - ZERO < 10; p++) digits = digits * 10 + (byte(p) - ZERO);
  const whole = <i32>(p - first);
  const leadingZero = <i32>(digits == 0 && whole == 1);
  let places = 0;
  if (byte(p) == mark) {
    p++;
    // Up to eight digits at once, so that their count costs no branch: pairs are joined, then fours, then all.
    for (let count = 8; count == 8;) {
      let word = load<u64>(p) ^ (EACH_BYTE * 0x30);
      count = (<i32>ctz(((word + EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80))) >> 3;
      if (count == 0) break;
      word <<= 64 - 8 * count;
      word = ((word * 2561) >> 8) & (EACH_PAIR * 0xff);
      word = ((word * 6553601) >> 16) & 0x0000ffff0000ffff;
      digits = digits * index(WHOLE_POWERS, count) + ((word * 42949672960001) >> 32);
      places += count;
      p += count;
    }
  }
  if (whole + places == 0 || whole + places - leadingZero > 19) return NOT_PLAIN;
  if ((byte(p) | 32) == 101) {
    // The reader takes a fraction as a sign of the decimal mark, which 2e-4 does not have.
    if (places == 0) return NOT_PLAIN;
    const down = byte(++p) == 45;
    if (down || byte(p) == 43) p++;
    if (byte(p) - ZERO >= 10) return NOT_PLAIN;
    let exponent = 0;
    for (; byte(p) - ZERO < 10 && exponent < 1000; p++) exponent = exponent * 10 + (byte(p) - ZERO);
    places += down ? exponent : -exponent;
  }
  if (digits >> 27 != 0 || <u32>places >= LONG) return storeLong(digits, places, negative, cell, extra) ? p : NOT_PLAIN;
  store<u32>(cell, ((<u32>digits) << 5) | (negative << 4) | places);
  return p;
}

/**
 * Most cells are [-] digits [mark digits] with up to eight digits, and then the separator. This reads up to `most` such
 * cells as `readNumber` would, with no branch on their form. It returns their count, and sets `runEnd` past them.
 */
function readShortRun(p: usize, marks: usize, cells: usize, most: i32): i32 {
  const between = separator;
  const zeros = i8x16.splat(<i8>ZERO),
    nines = i8x16.splat(9),
    separators = i8x16.splat(<i8>between);
  let count = 0;
  for (; count < most; count++) {
    // The cell's end is found apart from its digits, so that the processor can start on the next cell meanwhile.
    const end = p + ctz(i8x16.bitmask(i8x16.eq(v128.load(p), separators)));
    const mark = byte(marks + count),
      negative = <u32>(byte(p) == 45),
      first = p + negative;
    const values = i8x16.sub(v128.load(first), zeros);
    const others = ~i8x16.bitmask(i8x16.le_u(values, nines));
    const whole = ctz(others),
      marked = <i32>(byte(first + whole) == mark);
    const length = ctz(others & (others - marked));
    if (<u32>(length - marked - 1) >= 8 || first + length != end || mark == 0 || mark == between) break;
    // The digits before a mark lie one place further back. A place before the start gives zero.
    const places = i8x16.add(v128.load(DIGIT_PLACES), i8x16.splat(<i8>length));
    const beforeMark = i8x16.lt_s(places, i8x16.splat(<i8>((whole + 1) * marked)));
    const pairs = i32x4.dot_i16x8_s(i8x16.swizzle(values, i8x16.add(places, beforeMark)), v128.load(DIGIT_WEIGHTS));
    const halves = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(pairs, pairs), v128.load(PAIR_WEIGHTS));
    const digits = i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
    store<u32>(cells + 4 * count, (digits << 5) | (negative << 4) | (length - whole - marked));
    p = end + 1;
  }
  runEnd = p;
  return count;
}

function storeContent(from: usize, to: usize, quoted: u32, mark: u32, cell: usize, extra: usize): void {
  const first = separator == SPACE && !quoted ? from : skipBlanks(from);
  if (first >= to) {
    store<u32>(cell, EMPTY);
    return;
  }
  const after = mark == 0 ? NOT_PLAIN : readNumber(first, mark, cell, extra);
  if (after != NOT_PLAIN && after <= to && skipBlanks(after) >= to) return;
  store<u32>(cell, TEXT | quoted);
  store<u32>(extra, <u32>(from - textStart));
  store<u32>(extra, <u32>(to - textStart), 4);
}

/** Where the cell that has a closing quote just before `p` ends, or 0 if more text follows the quote. */
function endAfterQuote(p: usize): usize {
  const end = separator == SPACE ? p : skipBlanks(p);
  return endsCell(byte(end)) ? end : 0;
}

/** Reads any cell and returns its end, or 0 if it opens a quote that is not closed. */
function readCell(start: usize, mark: u32, escapes: bool, cell: usize, extra: usize): usize {
  const opening = skipBlanks(start);
  let breaks = 0;
  for (let p = opening + 1; byte(opening) == quote; p++) {
    if (p >= textEnd) return 0;
    const c = byte(p);
    if (c == LF || (c == CR && byte(p + 1) != LF)) breaks++;
    else if (byte(p + 1) == quote && (c == quote || (escapes && c == BACKSLASH))) p++;
    else if (c == quote) {
      const end = endAfterQuote(p + 1);
      // Within one line this is text that merely begins with a quotation.
      if (end == 0 && breaks == 0) break;
      if (end != 0) line += breaks;
      storeContent(opening + 1, p, QUOTED, mark, cell, extra);
      return end;
    }
  }
  let end = start;
  while (!endsCell(byte(end))) end++;
  storeContent(start, end, 0, mark, cell, extra);
  return end;
}

/** `state` holds the separator, the quote, whether a backslash escapes, then the position and line, which advance. */
export function scanRecords(
  state: usize,
  text: usize,
  length: i32,
  marks: usize,
  markCount: i32,
  cells: usize,
  extras: usize,
  cellCapacity: i32,
  records: usize,
  recordCapacity: i32,
): i32 {
  const between = <u32>index(state, 0);
  separator = between;
  quote = index(state, 1);
  textStart = text;
  textEnd = text + length;
  line = index(state, 4);
  let p = text + index(state, 3);
  let count = 0;
  for (let next = 0; count < recordCapacity && p < textEnd; count++) {
    const first = next,
      firstLine = line;
    if (between == SPACE) p = skipBlanks(p);
    for (let more = true; more; next++) {
      if (between != SPACE) {
        next += readShortRun(p, marks + (next - first), cells + 4 * next, min(markCount + first, cellCapacity) - next);
        p = runEnd;
      }
      if (next == cellCapacity) return count;
      const cell = cells + 4 * next;
      const mark = next - first < markCount ? byte(marks + (next - first)) : 0;
      let end = mark == 0 || mark == between ? NOT_PLAIN : inline.always(readNumber(p, mark, cell, at(extras, next)));
      if (end == NOT_PLAIN || !endsCell(byte(end)))
        end = readCell(p, mark, index(state, 2) != 0, cell, at(extras, next));
      if (end == 0) return count;
      if (between == SPACE) end = skipBlanks(end);
      more = byte(end) != LF && byte(end) != CR;
      p = more && between == SPACE ? end : end + 1;
    }
    if (byte(p - 1) == CR && p < textEnd && byte(p) == LF) p++;
    let extent = next - first;
    while (extent > 0 && index(cells, first + extent - 1) == EMPTY) extent--;
    v128.store(records + 16 * count, i32x4(first, next - first, extent, firstLine));
    store<i32>(state, <i32>(p - text), 12);
    store<i32>(state, ++line, 16);
  }
  return count;
}

/** Counts LF, CR and CR LF as one each. */
export function countLineBreaks(text: usize, length: i32): i32 {
  const feed = i8x16.splat(<i8>LF),
    carriage = i8x16.splat(<i8>CR);
  let count = 0,
    i = 0;
  for (; i + 16 < length; i += 16) {
    const here = v128.load(text + i);
    const alone = v128.andnot(i8x16.eq(here, carriage), i8x16.eq(v128.load(text + i, 1), feed));
    count += popcnt(i8x16.bitmask(v128.or(i8x16.eq(here, feed), alone)));
  }
  for (; i < length; i++) {
    const c = byte(text + i);
    if (c == LF || (c == CR && (i + 1 == length || byte(text + i + 1) != LF))) count++;
  }
  return count;
}
