// Takes one column's cells from each batch, stores their values, and gathers the evidence about them.
import { EMPTY, KIND, LONG, TEXT, type RecordScanner } from '../../numerics/records';
import { DIGITS_SHIFT, pack, readSlot, unpack, type Slot, type SlotPool } from '../cells';
import { LIMITS } from '../limits';
import { cellText } from './batches';
import type { RowBatch } from './body';
import { daysSinceEpoch } from './dates';
import { ColumnEvidence } from './evidence';
import type { ColumnPlan } from './plan';
import type { Markers } from './words';

/** What the readers of one pass share. */
export interface PassContext {
  markers: Markers;
  short: SlotPool;
  long: SlotPool;
}

/** A distinct text, exactly as it was written. */
export interface Entry {
  code: number;
  count: number;
  line: number;
}

/** Whether a short decimal could also be thousands, as 1.234 could and 0.234 could not. */
function couldBeGrouped(cell: number): boolean {
  return (cell & KIND) === 3 && cell >>> DIGITS_SHIFT >= 1000 && cell >>> DIGITS_SHIFT < 1_000_000;
}

export class ColumnReader {
  readonly evidence = new ColumnEvidence();
  /** For a column that is read as text. Its stored values are then the entries' codes. */
  readonly entries: Map<string, Entry> | undefined;
  slot: Slot | undefined = undefined;
  missing = 0;

  constructor(
    readonly plan: ColumnPlan,
    private readonly declared: boolean,
    private readonly pass: PassContext,
  ) {
    this.entries = plan.type === 'number' ? undefined : new Map();
  }

  /** What the scanner needs to know: the code of the decimal mark, or 0 for text. */
  get mark(): number {
    return this.entries ? 0 : (this.plan.decimal === 'point' ? '.' : ',').charCodeAt(0);
  }

  take(rows: RowBatch, j: number): void {
    const { batch, starts, widths, lines, firstRow } = rows;
    const { short, long, markers } = this.pass;
    const isRegular = j < rows.leastWidth && markers.values.length === 0;
    this.slot ??= (j < widths[0] && batch.cells[starts[0] + j] === LONG ? long : short).take();
    for (let i = 0; i < starts.length; i++) {
      const { page, offset }: Slot = this.slot;
      if (isRegular && page instanceof Int32Array) i = this.takeShort(rows, j, i, page, offset + firstRow);
      else if (isRegular) i = this.takeLong(rows, j, i, page as Float64Array, offset + firstRow);
      if (i < starts.length)
        this.store(firstRow + i, j < widths[i] ? this.valueOf(batch, starts[i] + j, lines[i]) : NaN, this.slot);
    }
  }

  /** Completes the evidence of a column that was read as text, one distinct text at a time. */
  finish(): void {
    for (const [text, { line, count }] of this.entries ?? []) {
      this.evidence.add(text.trim(), line, count, this.plan.decimal, this.pass.markers);
    }
  }

  /** The hot loop: stores short decimals for as long as they last, and returns the row that stopped it. */
  private takeShort(
    { batch: { cells }, starts }: RowBatch,
    j: number,
    from: number,
    page: Int32Array,
    target: number,
  ): number {
    const { evidence } = this;
    let i = from;
    let telling = 0;
    for (const count = starts.length; i < count; i++) {
      const cell = cells[starts[i] + j];
      const places = cell & KIND;
      if (places >= LONG) break;
      if (!couldBeGrouped(cell)) telling += Math.min(places, 1);
      else if (evidence.firstAmbiguous) evidence.ambiguous++;
      else break;
      page[target + i] = cell;
    }
    this.countPlain(i - from, telling);
    return i;
  }

  /** The same for a column of doubles. */
  private takeLong({ batch, starts }: RowBatch, j: number, from: number, page: Float64Array, target: number): number {
    let i = from;
    let telling = 0;
    for (; i < starts.length && batch.cells[starts[i] + j] === LONG; i++) {
      const value = batch.long(starts[i] + j);
      if (value !== Math.floor(value)) telling++;
      page[target + i] = value;
    }
    this.countPlain(i - from, telling);
    return i;
  }

  /** `telling` numbers have a fraction that could not be a group of thousands. */
  private countPlain(count: number, telling: number): void {
    const { evidence } = this;
    evidence.numbers += count;
    if (this.plan.decimal === 'point') evidence.point += telling;
    else evidence.comma += telling;
  }

  private valueOf(batch: RecordScanner, index: number, line: number): number {
    const cell = batch.cells[index];
    const kind = cell & KIND;
    if (kind === EMPTY) return NaN;
    if (kind === TEXT) {
      const text = cellText(batch, index, line);
      return this.entries ? codeOf(this.entries, text, line) : this.valueOfText(text.trim(), line);
    }
    const { evidence } = this;
    const value = kind === LONG ? batch.long(index) : unpack(cell);
    if (this.pass.markers.values.includes(value)) return NaN;
    const isAmbiguous = couldBeGrouped(cell);
    this.countPlain(1, Number(kind === LONG ? !Number.isInteger(value) : kind > 0 && !isAmbiguous));
    if (isAmbiguous) {
      evidence.ambiguous++;
      evidence.firstAmbiguous ??= { text: value.toFixed(3).replace('.', String.fromCharCode(this.mark)), line };
    }
    return value;
  }

  private valueOfText(text: string, line: number): number {
    const days = this.declared ? daysSinceEpoch(text) : NaN;
    return Number.isNaN(days) ? this.evidence.add(text, line, 1, this.plan.decimal, this.pass.markers) : days;
  }

  private store(row: number, value: number, { page, offset }: Slot): void {
    if (Number.isNaN(value)) this.missing++;
    const cell = page instanceof Int32Array ? pack(value) : undefined;
    if (cell !== LONG) {
      page[offset + row] = cell ?? value;
      return;
    }
    const wider = this.pass.long.take();
    readSlot({ page, offset }, (wider.page as Float64Array).subarray(wider.offset, wider.offset + row));
    wider.page[wider.offset + row] = value;
    this.slot = wider;
  }
}

function codeOf(entries: Map<string, Entry>, text: string, line: number): number {
  const entry = entries.get(text);
  if (entry) entry.count++;
  else if (entries.size < LIMITS.distinctTexts) entries.set(text, { code: entries.size, count: 1, line });
  return entry?.code ?? entries.size - 1;
}
