// Which record names the columns, if any does.
import type { ReadOptions } from '../../model/data';
import { usualWidth, type FileSample, type SampleRecord } from './sample';

const MOST_TITLE_RECORDS = 50;

export interface HeaderGuess {
  /** The header, or else the first row. */
  first: SampleRecord;
  isHeader: boolean;
  /** The header is a comment line, as NumPy writes it. */
  commented: boolean;
  /** The rows begin with a name that the header has no cell for, as R writes them. */
  rowNames: boolean;
  rows: SampleRecord[];
}

/** A blank first cell counts, because the heading of an index is blank. */
function filled({ kinds }: SampleRecord): number {
  return kinds.filter((kind, j) => kind !== 'empty' || (j === 0 && kinds[1] === 'word')).length;
}

const isAllWords = ({ kinds }: SampleRecord): boolean => kinds.includes('word') && !kinds.includes('value');

/** Whether record i is a full line of names above values, and what comes before it is of another shape or set apart. */
function startsTable(records: SampleRecord[], i: number, full: number): boolean {
  const [above, record, next] = [records.slice(0, i), records[i], records[i + 1]];
  if (!isAllWords(record) || record.kinds.includes('marker') || !next.kinds.includes('value')) return false;
  if (above.every((title) => filled(title) < filled(record))) return true;
  if (filled(record) < full || above.some((title) => filled(title) > 2 && !isAllWords(title))) return false;
  const isSetApart = record.followsBlank && !next.followsBlank && 2 * i < records.length;
  const isOtherShape = above.every((title) => title.width !== next.width || /^(\/\/|% |\* )/.test(title.cells[0]));
  return record.width === next.width && (isSetApart || isOtherShape);
}

/** The count of the titles, notes and group headings above the table. */
function countTitles(records: SampleRecord[]): number {
  const counts = records.map(filled);
  const full = [...counts].sort((a, b) => a - b)[Math.floor(0.75 * counts.length)];
  for (let i = Math.min(records.length - 2, MOST_TITLE_RECORDS); i > 0; i--)
    if (startsTable(records, i, full)) return i;
  const isTitle = (record: SampleRecord, i: number): boolean =>
    counts[i] <= full / 2 && (record.width === 1 || record.kinds.find((kind) => kind !== 'empty') === 'word');
  const first = Math.max(
    0,
    records.findIndex((record, i) => !isTitle(record, i)),
  );
  // Several words straight above the data are a header, though they name too few columns.
  const above = records[first - 1];
  const isShortHeader =
    above && above.extent > 1 && isAllWords(above) && !namesColumns(records[first], records.slice(first + 1));
  return isShortHeader ? first - 1 : first;
}

/** Such as years, wavelengths or 0, 1, 2: three or more, in equal steps. */
function isScale({ cells, kinds }: SampleRecord): boolean {
  const values = cells.filter((_, j) => kinds[j] === 'value').map(Number);
  const step = values[1] - values[0];
  const follows = (value: number, i: number): boolean => Math.abs(value - values[0] - i * step) < 1e-6 * Math.abs(step);
  return values.length > 2 && values.every(follows);
}

function namesColumns(first: SampleRecord, rows: SampleRecord[]): boolean {
  if (rows.length === 0) return true;
  let [repeats, novelties] = [0, 0];
  for (const [j, cell] of first.cells.entries()) {
    if (first.kinds[j] !== 'word') continue;
    const below = rows.filter((row) => row.kinds[j] === 'word').map((row) => row.cells[j]);
    if (rows.filter((row) => row.kinds[j] === 'value').length > below.length) return true;
    if (below.includes(cell)) repeats++;
    else if (below.length >= 10 * new Set(below).size) novelties++;
  }
  if (!first.kinds.includes('value')) return first.kinds.includes('word') && repeats <= novelties;
  return novelties > repeats || (isScale(first) && !rows.some(isScale));
}

/** Row names are distinct words, whole numbers or quoted labels. Any other extra cell means that the header lacks a name. */
function hasRowNames(header: SampleRecord, rows: SampleRecord[]): boolean {
  const names = rows.map((row) => row.cells[0]);
  return (
    usualWidth(rows) === header.width + 1 &&
    rows.some((row) => row.extent > header.width) &&
    new Set(names).size === names.length &&
    rows.every((row) => row.quotesLabel || row.kinds[0] === 'word' || /^\d+(\.[1-9])?$|^\d{4}-/.test(row.cells[0]))
  );
}

function commentedHeader({ comments, records }: FileSample, spaced: boolean): SampleRecord | undefined {
  const last = comments.at(-1);
  if (!last || last.width < 2) return undefined;
  const width = last.width - Number(spaced && last.cells[0] === '#');
  return width === usualWidth(records) && last.extent > 1 ? last : undefined;
}

/** The sample has at least one record. */
export function findHeading(sample: FileSample, options: ReadOptions, spaced: boolean): HeaderGuess {
  const [first, ...rows] = sample.records.slice(options.skip === undefined ? countTitles(sample.records) : 0);
  const comment = options.header === false ? undefined : commentedHeader(sample, spaced);
  const looksLikeHeader = (rows.length > 0 || isAllWords(first)) && namesColumns(first, rows);
  if (comment && !looksLikeHeader) {
    return { first: comment, isHeader: true, commented: true, rowNames: false, rows: [first, ...rows] };
  }
  const isHeader = options.header ?? looksLikeHeader;
  if (!isHeader) return { first, isHeader, commented: false, rowNames: false, rows: [first, ...rows] };
  return { first, isHeader, commented: false, rowNames: hasRowNames(first, rows), rows };
}
