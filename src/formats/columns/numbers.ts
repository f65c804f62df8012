// Numbers as people and spreadsheets write them. The scanner has already taken the plain ones.

export type Decimal = 'point' | 'comma';

/** A text's value under each decimal mark, or NaN where it has none: 1,234 has two values, and 1,5 has one. */
export interface WrittenNumber {
  point: number;
  comma: number;
  /** The percent or currency sign, if any. */
  unit: string;
}

const MINUS = /[\u2010-\u2015\u2212\ufe63]/g;
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const CURRENCY = '[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|CZK|kr\\.?|zł|Kč';
/** Sign, unit, sign, digits, exponent, unit, sign. */
const PARTS = new RegExp(
  `^([-+]?) ?(${CURRENCY}|%)? ?([-+]?)([\\d.,](?:[\\d.,'’ ]*[\\d.,])?)((?:[eE][-+]?|[dD][-+])\\d+)? ?(${CURRENCY}|[%‰])?(-?)$`,
  'u',
);

/** Groups of three, or of two and then three as in India. */
const grammar = (mark: string, group: string): RegExp =>
  new RegExp(
    `^(?:\\d*|[1-9]\\d{0,2}(?:[${group}]\\d{3})+|[1-9]\\d{0,2}(?:['’ ]\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?!,))(?:[${mark}]\\d*)?$`,
  );
const WITH_POINT = grammar('.', ',');
const WITH_COMMA = grammar(',', '.');

function simplify(text: string): string {
  if (/^[-+\d.,%]*$/.test(text)) return text;
  return text
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replace(MINUS, '-')
    .replace(/\s+/g, ' ')
    .replace(/^(?:="(.*)"|'(.*))$/, '$1$2')
    .replace(/ ?[x×*] ?10\^/, 'e')
    .replace(/^(\p{Sc}? ?)\(([^-+]*)\)$/u, '-$1$2');
}

/** Reads a trimmed text. Accounting's (12) and 12- are negative. A percent sign is dropped: 12% is 12. */
export function parseNumber(text: string): WrittenNumber | undefined {
  if (text.length > 1000) return undefined;
  const simple = simplify(text);
  if (/^[-+]?(inf|infinity|∞|1\.#inf)$/i.test(simple)) return { point: Infinity, comma: Infinity, unit: '' };
  const parts = PARTS.exec(simple);
  if (!parts) return undefined;
  const [, signBefore, unitBefore = '', signBetween, digits, exponent = '', unitAfter = '', signAfter] = parts;
  const sign = signBefore + signBetween + signAfter;
  if (!/\d/.test(digits) || (unitBefore && unitAfter)) return undefined;
  const valueOf = (plain: string): number => Number(sign + plain + exponent.replace(/d/i, 'e'));
  const point = WITH_POINT.test(digits) ? valueOf(digits.replace(/[,'’ ]/g, '')) : NaN;
  const comma = WITH_COMMA.test(digits) ? valueOf(digits.replace(/[.'’ ]/g, '').replace(',', '.')) : NaN;
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  // Nobody groups the digits before an exponent.
  if (exponent && /^\d+[.,]\d+$/.test(digits)) {
    return digits.includes('.') ? { point, comma: NaN, unit: unitAfter } : { point: NaN, comma, unit: unitAfter };
  }
  return { point, comma, unit: unitBefore + unitAfter };
}

/** The value under `decimal`, or under the other mark if that alone makes sense of the text. */
export function valueUnder(decimal: Decimal, { point, comma }: WrittenNumber): number {
  return (decimal === 'point' ? !Number.isNaN(point) : Number.isNaN(comma)) ? point : comma;
}

/** The value of a level such as 2 or 2.0, or NaN. */
export function levelValue(text: string): number {
  return /^[-+]?\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
}
