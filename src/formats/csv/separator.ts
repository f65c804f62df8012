import type { Dialect, ReadOptions } from '../../model/data';
import { Refusal } from '../../model/refusal';
import type { Syntax } from '../../numerics/records';
import { quoted } from '../names';
import type { Scan } from './batches';
import { takeSample, usualWidth, type FileSample } from './sample';
import { firstBytes, type EncodedText } from './text';

type Separator = Dialect['separator'];

/** The less often a character occurs within cells, the earlier it comes, which settles ties. */
const CHARACTERS: Record<Separator, string> = { tab: '\t', semicolon: ';', pipe: '|', comma: ',', space: ' ' };
const SEPARATORS = Object.keys(CHARACTERS) as Separator[];
const WORDS_IN_A_PHRASE = 3;
const HEAD_BYTES = 2 ** 18;

export interface Splitting {
  separator: Separator;
  scan: Scan;
  sample: FileSample;
}

/** Excel's first line, such as `sep=;`. */
function declaredSeparator(head: string): Separator | undefined {
  const character = /^"?sep=(\\t|[^\r\n])"?[,;\t]*[\r\n]/i.exec(head)?.[1].replace('\\t', '\t');
  if (character === undefined) return undefined;
  const separator = SEPARATORS.find((name) => CHARACTERS[name] === character);
  if (separator) return separator;
  throw new Refusal(
    `Line 1 declares the separator ${quoted(character)}. Save the file with commas, semicolons, tabs, pipes or spaces.`,
  );
}

function quoting(head: string): Omit<Syntax, 'separator'> {
  const single = !head.includes('"') && /(^|[\r\n,;\t| ])'[^'\r\n]*'[,;\t| ]'[^'\r\n]*'[\r\n,;\t| ]/.test(head);
  // A path that ends in a backslash has its quote before a separator, and "" is the standard escape.
  return { quote: single ? "'" : '"', backslashes: /\\"[^",;\t|\r\n ]/.test(head) };
}

/** The right separator gives rows of one width, a header as wide, and cells that are numbers rather than fragments. */
function plausibility({ records }: FileSample, separator: Separator): number {
  const width = usualWidth(records.filter((record) => record.width > 1));
  if (width === 0) return 0;
  const body = records.slice(records.findIndex((record) => record.width > 1));
  if (2 * body.filter((record) => record.width > 1).length <= body.length) return 0;
  const regular = body.filter((record) => record.width === width).length / body.length;
  const kinds = records.flatMap((record) => record.kinds).filter((kind) => kind !== 'empty');
  const values = kinds.filter((kind) => kind !== 'word').length / kinds.length;
  const header = body.find((record) => record.width >= width - 1);
  const named = header?.kinds.includes('word') && !header.kinds.includes('value');
  // Spaces also split sentences and dates, so they must do clearly better.
  return regular + values + (named ? 0.5 : 0) + body.length / records.length - (separator === 'space' ? 0.75 : 0);
}

/** A name above numbers such as 1,5 or 1 234, which a comma or a space would tear apart. */
function isOneColumn({ records }: FileSample): boolean {
  const [header, ...rest] = records;
  if (rest.length === 0 || records.some((record) => record.width > 1) || header.cells[0].includes(',')) return false;
  return header.kinds[0] === 'word' && rest.every((record) => record.kinds[0] !== 'word');
}

export function chooseSeparator(text: EncodedText, options: ReadOptions, chunkBytes: number): Splitting {
  const head = firstBytes(text, HEAD_BYTES).toString('latin1');
  const declared = options.separator && /^"?sep=/i.test(head) ? options.separator : declaredSeparator(head);
  const skip = Math.max(options.skip ?? 0, declared ? 1 : 0);
  const quotes = quoting(head);
  const split = (separator: Separator): Splitting => {
    const scan = { text, syntax: { ...quotes, separator: CHARACTERS[separator] }, skip, chunkBytes };
    return { separator, scan, sample: takeSample(scan) };
  };
  const chosen = options.separator ?? declared;
  if (chosen) return split(chosen);

  const candidates = SEPARATORS.filter((name) => name === 'comma' || head.includes(CHARACTERS[name])).map(split);
  const scores = candidates.map(({ sample, separator }) => plausibility(sample, separator));
  const best = candidates[scores.indexOf(Math.max(...scores))];
  const hasOneName = Math.max(...scores) <= 0 || best.sample.records[0].width === 1;
  if (!hasOneName) return best;
  const whole = split('tab');
  if (isOneColumn(whole.sample)) return whole;
  const isPhrases = best.separator === 'space' && usualWidth(best.sample.records) <= WORDS_IN_A_PHRASE;
  return Math.max(...scores) > 0 && !isPhrases ? best : split('comma');
}
