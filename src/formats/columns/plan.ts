// From evidence to the way in which each column is read.
import type { ColumnSummary, Dialect } from '../../model/data';
import type { ColumnEvidence, Example } from './evidence';
import type { Decimal } from './numbers';

/** Up to this many words, or this share of the cells, are strays in a column of numbers. */
const FEW_WORDS = 3;
const STRAY_SHARE = 0.1;
/** The share of a file's telling numbers that must agree on a mark for it to be the file's. */
const AGREEMENT = 0.95;

export interface ColumnPlan {
  type: ColumnSummary['type'];
  decimal: Decimal;
  /** The column has numbers such as 1,234, and nothing settles them for certain. */
  doubtful: boolean;
}

export interface FileConventions {
  separator: Dialect['separator'] | undefined;
  /** The user's choice. */
  chosen: Decimal | undefined;
  /** What the file's unambiguous numbers agree on. */
  shown: Decimal | undefined;
}

const usualDecimal = (separator: Dialect['separator'] | undefined): Decimal =>
  separator === 'semicolon' ? 'comma' : 'point';

const markIn = ({ text }: Example): Decimal => (text.includes(',') ? 'comma' : 'point');

export function shownDecimal(
  columns: ColumnEvidence[],
  separator: Dialect['separator'] | undefined,
): Decimal | undefined {
  let [point, comma] = [0, 0];
  const ambiguousMarks = new Set<Decimal>();
  for (const evidence of columns) {
    if (guessType(evidence) !== 'number') continue;
    point += evidence.point;
    comma += evidence.comma;
    if (evidence.firstAmbiguous) ambiguousMarks.add(markIn(evidence.firstAmbiguous));
  }
  // With 1,234 in one column and 1.234 in another, one of the marks must group thousands.
  if (point + comma === 0) return ambiguousMarks.size === 2 ? usualDecimal(separator) : undefined;
  if (point > AGREEMENT * (point + comma)) return 'point';
  return comma > AGREEMENT * (point + comma) ? 'comma' : undefined;
}

export function guessType({ numbers, dates, words: tally }: ColumnEvidence): ColumnPlan['type'] {
  const words = tally?.count ?? 0;
  if (dates > (numbers + words) / 2) return 'date';
  const strays = Math.min(Math.max(FEW_WORDS, STRAY_SHARE * (numbers + words)), numbers / 2);
  return words <= strays ? 'number' : 'factor';
}

/** The column's own unambiguous numbers decide; then the file's; then what is usual with its separator. */
function guessDecimal(
  evidence: ColumnEvidence,
  { separator, chosen, shown }: FileConventions,
): Omit<ColumnPlan, 'type'> {
  const { point, comma, firstAmbiguous } = evidence;
  const own = point === comma ? undefined : point > comma ? 'point' : 'comma';
  if (!firstAmbiguous) return { decimal: own ?? chosen ?? shown ?? 'point', doubtful: false };
  const settled = chosen ?? own;
  if (settled) return { decimal: settled, doubtful: false };

  const written = markIn(firstAmbiguous);
  const usual = usualDecimal(separator);
  if (shown) return { decimal: shown, doubtful: shown !== written && !(shown === 'point' && separator === 'comma') };
  if (written === usual) return { decimal: usual, doubtful: false };
  // Whole numbers beside groups of exactly three digits suggest thousands.
  const groupsThousands = evidence.ambiguous < evidence.numbers || separator === 'comma';
  return { decimal: groupsThousands ? usual : written, doubtful: true };
}

export function planColumn(
  evidence: ColumnEvidence,
  declared: ColumnPlan['type'] | undefined,
  file: FileConventions,
): ColumnPlan {
  const { decimal, doubtful } = guessDecimal(evidence, file);
  return { type: declared ?? guessType(evidence), decimal, doubtful };
}

/** Whether cells that were read under one plan have the values that the other would give them. */
export function readsAlike(a: ColumnPlan, b: ColumnPlan, evidence: ColumnEvidence): boolean {
  if (a.type !== 'number' || b.type !== 'number') return a.type !== 'number' && b.type !== 'number';
  return a.decimal === b.decimal || evidence.ambiguous === 0;
}
