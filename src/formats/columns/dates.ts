const DAY = '(?:0?[1-9]|[12]\\d|3[01])';
const MONTH = '(?:0?[1-9]|1[0-2])';
const LONG_YEAR = '(?:1[6-9]|2[01])\\d\\d';
const YEAR = `(?:${LONG_YEAR}|\\d\\d)`;
/** In English, German, French and Spanish, whole or cut short. */
const MONTHS = [
  'jan(?:uary?|v|vier)?|ene(?:ro)?',
  'feb(?:ruary?|rero)?|f[eé]v(?:r|rier)?',
  'mar(?:ch|s|zo)?|märz?|mrz',
  'apr(?:il)?|a[bv]r(?:il)?',
  'ma(?:yo?|i)',
  'jun(?:e|io?)?|juin',
  'jul(?:y|io?)?|juil(?:let)?',
  'aug(?:ust)?|ao[uû]t|ago(?:sto)?',
  'sep(?:t|tember|tembre|tiembre)?',
  'o[ck]t(?:ober|obre|ubre)?',
  'nov(?:ember|embre|iembre)?',
  'd[eéi][cz](?:ember|embre|iembre)?',
];
const MONTH_NAME = `(?:${MONTHS.join('|')})\\.?`;
const WEEKDAY = '(?:[a-zé]{2,10}\\.?,? )?';
const TIME =
  '\\d{1,2}:[0-5]\\d(?::[0-6]\\d(?:[.,]\\d+)?)?(?:\\s?[ap]\\.?m\\.?)?(?: ?(?:z|[a-z]{3,4})?(?:[-+]\\d\\d:?(?:\\d\\d)?)?)';
const GAP = '(?:[-/]|\\. ?)';
const NAME_GAP = '(?:[-/ ]|[.,] ?| de | of )?';
const ORDINAL = `${DAY}(?:st|nd|rd|th)?`;

const CALENDAR = [
  `${YEAR}${GAP}${MONTH}${GAP}${DAY}\\.?`,
  `${DAY}${GAP}${DAY}${GAP}${YEAR}`,
  `${LONG_YEAR}[-/]${MONTH}`,
  `${MONTH}[-/]${LONG_YEAR}`,
  `${LONG_YEAR}[- ]?(?:q[1-4]|w[0-5]\\d)`,
  `${LONG_YEAR}[年년] ?${MONTH}[月월](?: ?${DAY}[日일])?`,
  `${LONG_YEAR}[- ]${MONTH_NAME}(?:[- ]${DAY})?`,
  `${WEEKDAY}${ORDINAL}${NAME_GAP}${MONTH_NAME}(?:${NAME_GAP}${YEAR})?`,
  `${WEEKDAY}${MONTH_NAME}[-/ ]${ORDINAL}(?: ${TIME})?${NAME_GAP}${YEAR}`,
  `${MONTH_NAME}[- ]${YEAR}`,
  `${LONG_YEAR}\\d{4}t\\d{4,6}z?`,
];
const DATE_OR_TIME = new RegExp(`^(?:(?:${CALENDAR.join('|')})(?:(?:t|,? +| at )${TIME})?|${TIME})$`, 'i');
const COMPACT_DATE = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/;

export function isDate(text: string): boolean {
  // Most files never get past the cheap test, and so are spared compiling the long one.
  return text.length < 60 && /^\d.{3}|[-/ ]\d/.test(text) && DATE_OR_TIME.test(text);
}

/** Such as 20240131. */
export function isCompactDate(value: number): boolean {
  return value > 19e6 && COMPACT_DATE.test(String(value));
}

/** Such as 45322, which is how a spreadsheet counts the days from 1955 to 2064. */
export function isSerialDate(value: number): boolean {
  return value > 20_000 && value < 60_000;
}

/** The days since 1970 of a date written year first, which alone is never ambiguous; otherwise NaN. UTC unless stated. */
export function daysSinceEpoch(text: string): number {
  const parts = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+]\d\d:\d\d)?)?$/.exec(text);
  return parts ? Date.parse(`${parts[1]}T${parts[2] ?? '00:00'}${parts[3] ?? 'Z'}`) / 86_400_000 : NaN;
}
