// What a column's cells show about its type and its decimal mark.
import { isDate } from './dates';
import { parseNumber, valueUnder, type Decimal, type WrittenNumber } from './numbers';
import { logicalValue, type Markers } from './words';

const MOST_EXAMPLES = 3;
export const LOGICAL = 'TRUE or FALSE';

export interface Example {
  text: string;
  line: number;
}

/** A count of cells, and the first few that differ. */
export class CellTally {
  count = 0;
  readonly examples: Example[] = [];

  add(text: string, line: number, count: number): this {
    this.count += count;
    const { examples } = this;
    if (examples.length < MOST_EXAMPLES && examples.every((example) => example.text !== text))
      examples.push({ text, line });
    return this;
  }
}

/** Tallies exist only once needed, since a file may have a million columns. */
export class ColumnEvidence {
  numbers = 0;
  /** Numbers that make sense under one decimal mark alone. */
  point = 0;
  comma = 0;
  /** Numbers such as 1,234, which have a value under each mark. */
  ambiguous = 0;
  firstAmbiguous: Example | undefined = undefined;
  dates = 0;
  /** Dates among them. */
  words: CellTally | undefined = undefined;
  infinities: CellTally | undefined = undefined;
  units: Map<string, CellTally> | undefined = undefined;

  /** Takes note of `count` cells with this trimmed text. Returns its value under `decimal`, or NaN. */
  add(text: string, line: number, count: number, decimal: Decimal, markers: Markers): number {
    if (markers.amongNumbers(text)) return NaN;
    const truth = logicalValue(text);
    const number = truth === undefined ? parseNumber(text) : { point: truth, comma: truth, unit: LOGICAL };
    if (!number) {
      (this.words ??= new CellTally()).add(text, line, count);
      if (isDate(text)) this.dates += count;
      return NaN;
    }
    const value = valueUnder(decimal, number);
    if (Number.isFinite(value)) this.addNumber(number, text, line, count);
    else (this.infinities ??= new CellTally()).add(text, line, count);
    return Number.isFinite(value) ? value : NaN;
  }

  private addNumber({ point, comma, unit }: WrittenNumber, text: string, line: number, count: number): void {
    this.numbers += count;
    if (Number.isNaN(comma)) this.point += count;
    else if (Number.isNaN(point)) this.comma += count;
    else if (point !== comma) {
      this.ambiguous += count;
      this.firstAmbiguous ??= { text, line };
    }
    if (!unit) return;
    this.units ??= new Map();
    this.units.set(unit, (this.units.get(unit) ?? new CellTally()).add(text, line, count));
  }
}
