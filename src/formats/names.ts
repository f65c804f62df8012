// Finding, ordering and quoting the user's names and texts, the same way in every locale.
import { Refusal } from '../model/refusal';
import { formatList } from '../presentation/format';

const LONGEST_QUOTED = 60;
const SUGGESTIONS = 3;

/** A name or a cell as it appears in a message. */
export function quoted(text: string): string {
  const shown = text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED - 1)}…` : text;
  return `"${shown.replace(/\p{Cc}+/gu, ' ')}"`;
}

export function quotedList(names: readonly string[], limit = 6, conjunction = 'and'): string {
  const shown = names.map((name, i) => (i < limit ? quoted(name) : name));
  return formatList(shown, limit, conjunction);
}

/** Without surrounding blanks, with line breaks as spaces, and with accents composed, as a keyboard types them. */
export function tidy(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  return text
    .split(/[\r\n]+/)
    .map((part) => part.replace(/[\u200b\ufeff]/g, '').trim())
    .filter(Boolean)
    .join(' ')
    .normalize();
}

const compareCodes = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** Alphabetical, with case only as a tie-break. */
export function compareTexts(a: string, b: string): number {
  return compareCodes(a.toLowerCase(), b.toLowerCase()) || compareCodes(a, b);
}

/** Levenshtein's distance. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
    }
    previous = current;
  }
  return previous[b.length];
}

function similarNames(name: string, names: readonly string[]): string[] {
  const simplify = (text: string): string => text.slice(0, LONGEST_QUOTED).toLowerCase();
  const wanted = simplify(name);
  const reach = Math.min(3, Math.floor((wanted.length + 1) / 3));
  const byDistance: string[][] = Array.from({ length: reach + 2 }, () => []);
  for (const candidate of names) {
    const text = simplify(candidate);
    const distance = Math.abs(text.length - wanted.length) > reach ? Infinity : editDistance(wanted, text);
    if (distance <= reach) byDistance[distance].push(candidate);
    else if (wanted.length > 2 && text.includes(wanted)) byDistance[reach + 1].push(candidate);
  }
  return byDistance.flat().slice(0, SUGGESTIONS);
}

/** Finds columns by name. */
export class NameIndex {
  private positions: Map<string, number> | undefined;
  private lookups = 0;

  constructor(readonly names: readonly string[]) {}

  /** -1 if absent. A few names are found by search, which spares a wide file the map. */
  find(name: string): number {
    if (++this.lookups < 20) return this.names.indexOf(tidy(name));
    this.positions ??= new Map(this.names.map((text, j) => [text, j]));
    return this.positions.get(tidy(name)) ?? -1;
  }

  /** `purpose` completes "There is no column "x" …". */
  require(name: string, purpose: string): number {
    const position = this.find(name);
    if (position >= 0) return position;
    const similar = similarNames(name, this.names);
    const absent = `There is no column ${quoted(name)} ${purpose}.`;
    if (similar.length > 0) throw new Refusal(`${absent} Did you mean ${quotedList(similar, SUGGESTIONS, 'or')}?`);
    if (this.names.length === 1) {
      const advice = `The file was read as the single column ${quoted(this.names[0])}: check its separator.`;
      throw new Refusal(`${absent} ${advice}`, [{ name: 'separator' }]);
    }
    const advice = `The columns are ${quotedList(this.names, 12)}. If those are not the file's names, say where its header is.`;
    throw new Refusal(`${absent} ${advice}`, [{ name: 'skip' }, { name: 'header', value: 'true' }]);
  }
}
