// A column of numbers enters as it is. A gap takes the column's mean.
import { quoted } from '../../../formats/names';
import { Refusal } from '../../../model/refusal';
import type { Source } from '../../../model/stored/coding';
import { column as columnOf } from '../../../numerics/arrays';
import { log } from '../../../numerics/elementary';
import { columnRanges } from '../../../numerics/extremes';
import { fillWithMean } from '../../prepare/gaps';
import { featurePrior, multiplicandOf, type Feature, type FeatureKind } from '../term';
import { copyNumbers } from './copy';

/** Beyond these, sums and differences leave the range of a double. */
const LARGEST_VALUE = 1e290;
const SMALLEST_SPREAD = 1e-290;

interface NumberTerm extends Feature {
  /** Before any logarithm. It is noted when the column is written, which spares a pass over the table. */
  range: [number, number] | null;
}

export function requireUsableRange(name: string, low: number, high: number): void {
  if (Math.max(-low, high) < LARGEST_VALUE && high - low > SMALLEST_SPREAD) return;
  throw new Refusal(
    `${quoted(name)} runs from ${low} to ${high}, which is too extreme to compute with. Rescale it or, if such a ` +
      'value stands for "missing", declare it a missing marker.',
    [{ name: 'missingMarkers' }],
  );
}

export const number: FeatureKind<NumberTerm, Extract<Source, { type: 'number' }>> = {
  id: 'number',

  learn(predictor, start, { roles, logged }) {
    const { column, lag } = predictor;
    if (column.levels) return undefined;
    const prior = featurePrior(predictor, roles);
    return { kind: 'number', start, width: 1, prior, column, lag, log: column === logged, levels: null, range: null };
  },

  columns(terms, x, frame, workers) {
    copyNumbers(x, terms, frame, workers);
    // One call serves all the columns, though only those of numbers need be written yet, and only theirs are used.
    const ranges = columnRanges(x);
    for (const term of terms) {
      const { column, start } = term;
      term.range ??= [ranges[2 * start], ranges[2 * start + 1]];
      requireUsableRange(column.name, term.range[0], term.range[1]);
      if (term.log) columnOf(x, start).set(columnOf(x, start).map(log));
      if (column.missing > 0) fillWithMean(columnOf(x, start), frame.weights);
    }
  },

  source({ column: { name }, range }, earlier) {
    if (!range) throw new Error('A number was described before it was written.');
    if (!earlier) return { type: 'number', name, range };
    return { ...earlier, range: [Math.min(range[0], earlier.range[0]), Math.max(range[1], earlier.range[1])] };
  },

  describe: (term, name, earlier) => ({ variables: [{ name, multiplicands: [multiplicandOf(term, earlier)] }] }),

  read({ source: { range }, name, log: logged }, value, problems) {
    if (logged && value <= 0) {
      problems.gaps.push(name);
      return NaN;
    }
    if (value < range[0] || value > range[1]) problems.outOfRange.push(name);
    return logged ? log(value) : value;
  },
};
