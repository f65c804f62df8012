// Cells that are not numbers, but have a meaning of their own.
import { levelValue } from './numbers';

/** Missing in any column. Case matters here: Na is sodium, and Nan a name. */
const MARKERS = new Set(
  'NA na N/A n/a N/a N.A. n.a. NaN nan NAN -nan -NaN NULL null Null <NA> NaT \\N ? . #NA #NV #N/D #N/B'.split(' '),
);
const SPREADSHEET_ERROR = /^#(N\/A( N\/A)?|[\p{Lu}/0]+[!?])$/u;

/** Missing among numbers, but possibly a level among words. */
const NUMBER_MARKERS = /^(n\.?\/?a\.?|nan|null|none|nil|missing|\(?blank\)?|undefined|[-–—−]{1,3}|\.{2,3}|…|\?+)$/i;

const LOGICALS = new Map([
  ...'true wahr vrai verdadero vero verdadeiro waar'.split(' ').map((word) => [word, 1] as const),
  ...'false falsch faux falso onwaar'.split(' ').map((word) => [word, 0] as const),
]);

/** The texts that mean "missing": the usual ones, and the user's. */
export class Markers {
  /** So that the marker -999 also covers -999.0. */
  readonly values: number[];
  private readonly texts: Set<string>;

  constructor(further: readonly string[] = []) {
    this.texts = new Set(further.map((text) => text.trim()));
    this.values = [...this.texts].map(levelValue).filter((value) => !Number.isNaN(value));
  }

  anywhere(text: string): boolean {
    if (text === '' || MARKERS.has(text) || this.texts.has(text) || SPREADSHEET_ERROR.test(text)) return true;
    return this.values.length > 0 && this.values.includes(levelValue(text));
  }

  amongNumbers(text: string): boolean {
    return this.anywhere(text) || NUMBER_MARKERS.test(text);
  }
}

/** 1 for TRUE and 0 for FALSE, in any case and in Excel's main languages. */
export function logicalValue(text: string): number | undefined {
  return text.length > 10 ? undefined : LOGICALS.get(text.toLowerCase());
}
