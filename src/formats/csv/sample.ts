// A file's first records as text, from which its layout is guessed.
import { Refusal } from '../../model/refusal';
import { isDate } from '../columns/dates';
import { parseNumber } from '../columns/numbers';
import { logicalValue, Markers } from '../columns/words';
import { scanBatches, type Scan } from './batches';

const MOST_RECORDS = 100;
const FEWEST_RECORDS = 8;
const ENOUGH_CELLS = 100_000;
const ENOUGH_CHARACTERS = 1_000_000;
const MOST_COMMENTS = 50_000;
const COLUMNS_SEEN = 60;

/** A value is a number, a date, TRUE or FALSE: something that is seldom a column's name. */
export type CellKind = 'empty' | 'marker' | 'value' | 'word';

export interface SampleRecord {
  line: number;
  followsBlank: boolean;
  width: number;
  /** The width without the empty cells at the end. */
  extent: number;
  /** The first cells, trimmed. */
  cells: string[];
  kinds: CellKind[];
  /** The first cell is quoted, and the last is not. */
  quotesLabel: boolean;
}

export interface FileSample {
  /** The lines that begin with # at the top of the file. */
  comments: SampleRecord[];
  records: SampleRecord[];
  /** What ended the sample early. */
  fault?: Refusal;
}

const markers = new Markers();

function kindOf(text: string): CellKind {
  if (text === '') return 'empty';
  if (markers.amongNumbers(text)) return 'marker';
  return Number.isFinite(Number(text)) || parseNumber(text) || isDate(text) || logicalValue(text) !== undefined
    ? 'value'
    : 'word';
}

/** `#N/A`, `#12` and `#CHROM` are cells. */
export function startsComment(firstCell: string): boolean {
  return /^#(?![\w/]+[!?]?$)/.test(firstCell);
}

/** Leaves out empty records. */
export function takeSample(scan: Scan): FileSample {
  const sample: FileSample = { comments: [], records: [] };
  let [cellCount, characters, wasBlank] = [0, 0, false];
  const wantsMore = (): boolean =>
    sample.comments.length < MOST_COMMENTS &&
    sample.records.length <
      (cellCount < ENOUGH_CELLS && characters < ENOUGH_CHARACTERS ? MOST_RECORDS : FEWEST_RECORDS);
  try {
    scanBatches(scan, (batch) => {
      for (let r = 0; r < batch.count && wantsMore(); r++) {
        const [line, width, extent] = [batch.line(r), batch.width(r), batch.extent(r)];
        const followsBlank = wasBlank;
        wasBlank = extent === 0;
        if (wasBlank) continue;
        const length = Math.min(width, COLUMNS_SEEN);
        const cells = Array.from({ length }, (_, j) => batch.text(batch.start(r) + j).trim());
        const quotesLabel = batch.isQuoted(batch.start(r)) && !batch.isQuoted(batch.start(r) + extent - 1);
        const record = { line, followsBlank, width, extent, cells, kinds: cells.map(kindOf), quotesLabel };
        const isComment = sample.records.length === 0 && startsComment(cells[0]);
        (isComment ? sample.comments : sample.records).push(record);
        cellCount += width;
        characters += cells[0].length;
      }
      return wantsMore();
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    sample.fault = error;
  }
  return sample;
}

/** The commonest width. Of several, the widest, because titles and notes are narrow. */
export function usualWidth(records: SampleRecord[]): number {
  const counts = new Map<number, number>();
  for (const { width } of records) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
