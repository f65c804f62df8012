// Warnings about the predictors alone.
import { quoted, quotedList } from '../../formats/names';
import type { Warning } from '../../model/warning';
import { scoped } from '../../numerics/heap';
import { formatCount, formatNumber } from '../../presentation/format';
import { duplicatePairs } from '../correlation/duplicates';
import type { CorrelatedPair } from '../correlation/pairs';
import { CORRELATION } from '../correlation/thresholds';
import type { Labels, StandardPredictors } from '../design';
import { Span } from './span';

const FEW_ROWS = 15;
const CASES_NAMED = 3;
const EXTREME_SCALE = 1e8;

const isSame = (correlation: number): boolean => Math.abs(correlation) > CORRELATION.identical;

function duplicateWarning(pairs: CorrelatedPair[], names: string[]): Warning {
  const cases = pairs.slice(0, CASES_NAMED).map(({ first, second, correlation }) => {
    const likeness = isSame(correlation) ? 'the same' : 'nearly the same';
    return `${quoted(names[first])} and ${quoted(names[second])} are ${likeness}`;
  });
  const more = pairs.length > CASES_NAMED ? `, as are ${formatCount(pairs.length - CASES_NAMED, 'more pair')}` : '';
  const isNear = pairs.some(({ correlation }) => !isSame(correlation));
  const message =
    `Apart from units or sign, ${cases.join('; ')}${more}. The data cannot tell such columns apart, so they share ` +
    'one effect, or either may be selected. ' +
    (isNear
      ? 'If it is their difference that matters, add that to the file as a column. Otherwise exclude'
      : 'Exclude') +
    ' one of each pair.';
  return { code: 'collinear', message, options: [{ name: 'exclude' }] };
}

/** Columns that are combinations of earlier ones, other than mere duplicates. */
function dependenceWarnings(predictors: StandardPredictors, pairs: CorrelatedPair[], names: string[]): Warning[] {
  const span = new Span(predictors, names.length);
  const repeated = new Set(pairs.map(({ second }) => second));
  const cases: string[] = [];
  let count = 0;
  for (let j = 0; j < names.length; j++) {
    if (span.add(j) || repeated.has(j) || ++count > CASES_NAMED) continue;
    cases.push(`${quoted(names[j])} is a weighted sum of ${quotedList(span.essential(1e-6).map((i) => names[i]))}`);
  }
  if (count === 0) return [];
  const more = count > CASES_NAMED ? `; and likewise ${formatCount(count - CASES_NAMED, 'more column')}` : '';
  const message = `${cases.join('; ')}${more}. Their separate effects cannot be told apart. Exclude one column of each set.`;
  return [{ code: 'collinear', message, options: [{ name: 'exclude' }] }];
}

export const isExtremeScale = (scale: number): boolean => scale > EXTREME_SCALE || scale < 1 / EXTREME_SCALE;

export function scaleWarning(names: string[], scale: number): Warning {
  const message =
    `${quotedList(names)} ${names.length === 1 ? 'is' : 'are'} on a huge or tiny scale (a standard deviation of ` +
    `${formatNumber(scale)}). That changes no conclusion, but estimates in the file's units will look extreme.`;
  return { code: 'extreme-scale', message };
}

export function predictorWarnings(
  predictors: StandardPredictors,
  { variables, blocks }: Omit<Labels, 'lines'>,
): Warning[] {
  const { x, gram, scale, observations } = predictors;
  const pairs = duplicatePairs(predictors);
  const warnings = pairs.length > 0 ? [duplicateWarning(pairs, variables)] : [];
  if (gram) warnings.push(...scoped(() => dependenceWarnings(predictors, pairs, variables)));
  if (observations < FEW_ROWS) {
    const message = `With only ${formatCount(x.rows, 'row')}, the result is very uncertain and leans on the method's assumptions.`;
    warnings.push({ code: 'few-rows', message });
  }
  if (blocks.length === 1) {
    const message = `${quoted(blocks[0])} is the only predictor, so the only question is whether it matters at all.`;
    warnings.push({ code: 'one-predictor', message });
  }
  const extreme = variables.filter((_, j) => isExtremeScale(scale[j]));
  if (extreme.length > 0) warnings.push(scaleWarning(extreme, scale.find(isExtremeScale) ?? 1));
  return warnings;
}
