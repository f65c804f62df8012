// Where a table's values lie. Most numbers in files are short decimals, which take 32 bits as digits and a count of
// places (numerics/records.ts). One division of two exact doubles then gives what `Number()` gives, to the last bit.
import { EMPTY, KIND, LONG } from '../numerics/records';

/** Far below the largest buffer that Electron allows. */
const PAGE_BYTES = 2 ** 26;
const SIGN = 16;
export const DIGITS_SHIFT = 5;
const DIGITS_LIMIT = 2 ** 27;

const DIVISORS = Float64Array.from({ length: 2 * SIGN }, (_, low) =>
  (low & KIND) < LONG ? Number(`${low & SIGN ? '-' : ''}1e${low & KIND}`) : NaN,
);

export function unpack(cell: number): number {
  return (cell >>> DIGITS_SHIFT) / DIVISORS[cell & 31];
}

/** The short decimal that equals `value`, EMPTY for NaN, or LONG if there is none. */
export function pack(value: number): number {
  if (Number.isNaN(value)) return EMPTY;
  const size = Math.abs(value);
  for (let places = 0; places < LONG; places++) {
    const digits = Math.round(size * DIVISORS[places]);
    if (digits >= DIGITS_LIMIT) break;
    if (digits / DIVISORS[places] === size) return (digits << DIGITS_SHIFT) | (1 / value < 0 ? SIGN : 0) | places;
  }
  return LONG;
}

/** A column's values are `page[offset]` onward: short decimals, or doubles. Many columns share a page. */
export interface Slot {
  page: Int32Array | Float64Array;
  offset: number;
}

function unpackAll(page: Int32Array, start: number, out: Float64Array): void {
  const divisors = DIVISORS;
  for (let i = 0, count = out.length; i < count; i++) {
    const cell = page[start + i];
    out[i] = (cell >>> DIGITS_SHIFT) / divisors[cell & 31];
  }
}

/** Copies values, from row `first` on, to fill `out`. Gaps are NaN. */
export function readSlot({ page, offset }: Slot, out: Float64Array, first = 0): Float64Array {
  const start = offset + first;
  if (page instanceof Float64Array) out.set(page.subarray(start, start + out.length));
  else unpackAll(page, start, out);
  return out;
}

export function valueAt({ page, offset }: Slot, row: number): number {
  return page instanceof Float64Array ? page[offset + row] : unpack(page[offset + row]);
}

export type SlotKind = Int32ArrayConstructor | Float64ArrayConstructor;

/** Hands out slots of one kind, at most one for each column. Memory costs nothing until it is touched. */
export class SlotPool {
  private page: Slot['page'] | undefined;
  private next = 0;
  private taken = 0;

  constructor(
    private readonly kind: SlotKind,
    private readonly rows: number,
    private readonly columns: number,
    private readonly onPage?: (page: Slot['page']) => void,
  ) {}

  take(): Slot {
    if (!this.page || this.next + this.rows > this.page.length) {
      const slotBytes = this.rows * this.kind.BYTES_PER_ELEMENT;
      const slots = Math.min(this.columns - this.taken, Math.ceil(PAGE_BYTES / slotBytes));
      const buffer = new SharedArrayBuffer(slots * slotBytes);
      this.page = this.kind === Int32Array ? new Int32Array(buffer) : new Float64Array(buffer);
      this.next = 0;
      this.onPage?.(this.page);
    }
    this.taken++;
    this.next += this.rows;
    return { page: this.page, offset: this.next - this.rows };
  }
}
