// Feeds a text to the scanner in chunks, so that a file is never held whole.
import { Refusal } from '../../model/refusal';
import { scoped } from '../../numerics/heap';
import { RecordScanner, type Syntax } from '../../numerics/records';
import { formatCount } from '../../presentation/format';
import { LIMITS, tooManyColumns } from '../limits';
import { Utf8Stream, type EncodedText } from './text';

const LF = 10;
const CR = 13;
const MOST_CELLS = 4 * LIMITS.columns;

export interface Scan {
  text: EncodedText;
  syntax: Syntax;
  /** Lines to pass over, whatever quotes they hold. */
  skip: number;
  /** As `RecordScanner` takes them. Without any, every cell is text. */
  marks?: Uint8Array;
  chunkBytes: number;
}

/** The end of the last whole line. A final CR is left, because its LF may be in the next chunk. */
function endOfLines(bytes: Buffer, length: number): number {
  let end = bytes[length - 1] === CR ? length - 1 : length;
  while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
  return end;
}

function nextLine(bytes: Buffer, start: number): number {
  let position = start;
  while (bytes[position] !== LF && bytes[position] !== CR) position++;
  return position + (bytes[position] === CR && bytes[position + 1] === LF ? 2 : 1);
}

/** Why the record at the start of `rest` cannot be read. */
function unreadable(rest: Buffer, line: number, { quote, separator }: Syntax): Refusal {
  const end = rest.findIndex((byte) => byte === LF || byte === CR);
  const firstLine = end < 0 ? rest : rest.subarray(0, end);
  const code = separator.charCodeAt(0);
  if (firstLine.reduce((count, byte) => count + Number(byte === code), 0) >= LIMITS.columns) return tooManyColumns();
  if (end >= 0) {
    return new Refusal(
      `Line ${line} opens a quote (${quote}) that is not closed where its cell ends. Close it or remove it; ` +
        'a quote inside a quoted cell is written twice.',
    );
  }
  return new Refusal(
    `Line ${line} is longer than the limit of ${formatCount(LIMITS.rowBytes, 'byte')}. Shorten its cells, or save fewer columns.`,
  );
}

/** Calls `visit` with each batch of records, and the share of the file that is read, until it returns false. */
export function scanBatches(scan: Scan, visit: (batch: RecordScanner, fraction: number) => boolean): void {
  const { syntax, skip, marks = new Uint8Array(0) } = scan;
  const stream = new Utf8Stream(scan.text);
  // One byte stays free for the line break that the last line may lack.
  const scannerFor = (bytes: number): RecordScanner =>
    new RecordScanner(syntax, marks, bytes + 1, Math.min(bytes + 1, MOST_CELLS));
  scoped(() => {
    let scanner = scannerFor(scan.chunkBytes);
    for (let line = 1, carried = 0; ;) {
      const { bytes } = scanner;
      const room = bytes.length - 1;
      let length = carried + stream.read(bytes.subarray(carried, room));
      const ended = length < room;
      if (ended && length > 0 && bytes[length - 1] !== LF) bytes[length++] = LF;
      const end = ended ? length : endOfLines(bytes, length);
      let position = 0;
      for (; line <= skip && position < end; line++) position = nextLine(bytes, position);
      do {
        ({ position, line } = scanner.scan(position, end, line));
        if (scanner.count > 0 && !visit(scanner, stream.fraction)) return;
      } while (scanner.count > 0);
      if (ended && position === length) return;
      const rest = bytes.subarray(position, length);
      if (ended || (position === 0 && room >= LIMITS.rowBytes)) throw unreadable(rest, line, syntax);
      if (position === 0) scanner = scannerFor(Math.min(4 * room, LIMITS.rowBytes));
      carried = rest.copy(scanner.bytes);
    }
  });
}

/** A cell's text, within the limit on its length. */
export function cellText(batch: RecordScanner, cell: number, line: number): string {
  const text = batch.text(cell);
  if (text.length <= LIMITS.cellLength) return text;
  throw new Refusal(
    `A cell on line ${line} is longer than the limit of ${formatCount(LIMITS.cellLength, 'character')}. ` +
      'Shorten it, or look there for a quote that is not closed.',
  );
}
