// Stores one column's values as its cells arrive, and gathers the evidence about them.
import { LONG } from '../../numerics/records';
import { pack, readSlot, type Slot, type SlotPool } from '../cells';
import { LIMITS } from '../limits';
import { daysSinceEpoch } from './dates';
import { ColumnEvidence } from './evidence';
import type { ColumnPlan } from './plan';
import type { Markers } from './words';

/** What the builders of one pass share. */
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

export class ColumnBuilder {
  readonly evidence = new ColumnEvidence();
  /** For a column that is read as text. Its stored values are then the entries' codes. */
  readonly entries: Map<string, Entry> | undefined;
  slot: Slot | undefined = undefined;
  missing = 0;
  /** An earlier pass gave it all its cells, and it takes no more. */
  finished = false;

  constructor(
    readonly plan: ColumnPlan,
    private readonly declared: boolean,
    readonly pass: PassContext,
  ) {
    this.entries = plan.type === 'number' ? undefined : new Map();
  }

  /** Where the values go. Short decimals give way to doubles when they must; `long` starts with those. */
  open(long = false): Slot {
    return (this.slot ??= (long ? this.pass.long : this.pass.short).take());
  }

  /** Takes a cell as it was written. Rows come in order, and none is left out. */
  addText(row: number, text: string, line: number): void {
    this.store(row, this.entries ? codeOf(this.entries, text, line) : this.valueOfText(text.trim(), line));
  }

  /** Takes NaN for a gap, or a number that the caller has counted in the evidence. */
  store(row: number, value: number): void {
    const { page, offset } = this.open();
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

  /** Completes the evidence of a column that was read as text, one distinct text at a time. */
  finish(): void {
    for (const [text, { line, count }] of this.entries ?? []) {
      this.evidence.add(text.trim(), line, count, this.plan.decimal, this.pass.markers);
    }
    this.finished = true;
  }

  private valueOfText(text: string, line: number): number {
    const days = this.declared ? daysSinceEpoch(text) : NaN;
    return Number.isNaN(days) ? this.evidence.add(text, line, 1, this.plan.decimal, this.pass.markers) : days;
  }
}

function codeOf(entries: Map<string, Entry>, text: string, line: number): number {
  const entry = entries.get(text);
  if (entry) entry.count++;
  else if (entries.size < LIMITS.distinctTexts) entries.set(text, { code: entries.size, count: 1, line });
  return entry?.code ?? entries.size - 1;
}
