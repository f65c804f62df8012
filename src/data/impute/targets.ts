// The features that have gaps, and the terms from which each is predicted.
import { range, vectorOf, type Vector } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import { sum } from '../../numerics/vectors';
import type { Design } from '../design';
import { widthOf, type Feature } from '../terms/term';
import { readCases, type Cases } from './cases';
import { choosePredictors, makeMutual } from './predictor-choice';
import { contrasts, readClasses, type TermColumns, type TermMatrix } from './term-matrix';

/** A number column with no more distinct values, such as a genotype or a rating, is imputed with those values alone. */
const MOST_DISCRETE_VALUES = 7;
/** The search keeps to neighbouring features where a step of it, for all targets, would take more multiplications. */
const SEARCH_COST = 1e9;
const FEWEST_NEIGHBOURS = 100;

export interface Classes {
  /** In order: a discrete number's values, or the table's indices of a factor's levels. */
  values: number[];
  /** For each class: its row of the term's columns. */
  codes: Float64Array[];
  /** For each row: its class, or -1 in a gap. */
  observed: Int32Array;
}

export interface Target {
  /** Its position among the features, which is also that of its term. */
  feature: number;
  gaps: Int32Array;
  predictors: TermColumns[];
  /** For a chain's first draw. The response may be among them. */
  firstPredictors: TermColumns[];
  /** Null for a measurement. */
  classes: Classes | null;
}

function discreteValues(values: Float64Array, observed: number): number[] | null {
  const distinct = new Set<number>();
  for (const value of values) if (!Number.isNaN(value) && distinct.add(value).size > MOST_DISCRETE_VALUES) return null;
  return distinct.size === 2 || distinct.size < observed / 2 ? [...distinct].sort((a, b) => a - b) : null;
}

/** The row weights, with 0 in the gaps. */
export function observedWeights(weights: Vector, gaps: Int32Array): Vector {
  const observed = vectorOf(weights);
  for (const i of gaps) observed[i] = 0;
  return observed;
}

function classesOf(feature: Feature, filled: Design, cases: Cases, weights: Vector, known: number): Classes | null {
  const { levels, start } = feature;
  const values = levels ?? (feature.log ? null : discreteValues(readCases(feature, cases), known));
  if (!values) return null;
  const observed = readClasses(feature, values, cases);
  const codes = levels
    ? contrasts(observed, levels.length, weights)
    : values.map((value) => Float64Array.of((value - filled.center[start]) / filled.scale[start]));
  return { values, codes, observed };
}

/**
 * In the order of their first draws, the fewest gaps first. A first draw rests on no gap that is still empty: where
 * related features lack the same rows, each would otherwise hold the other near that start for ever.
 */
export function findTargets(features: Feature[], filled: Design, cases: Cases, terms: TermMatrix): Target[] {
  const { x, main, weights, response } = terms;
  const gapped = features
    .flatMap((feature, f) => {
      if (feature.column.missing === 0) return [];
      const values = readCases(feature, cases);
      const gaps = new Int32Array(range(x.rows).filter((i) => Number.isNaN(values[i])));
      return gaps.length > 0 ? [{ feature: f, gaps }] : [];
    })
    .sort((a, b) => a.gaps.length - b.gaps.length);
  const empty = new Set(gapped.map(({ feature }) => main[feature]));
  const affordable = SEARCH_COST / x.rows / widthOf([...empty]) / (widthOf(main) / main.length);
  const reach = Math.min(main.length, Math.max(FEWEST_NEIGHBOURS, Math.floor(affordable)));
  const choices = gapped.map(({ feature, gaps }) =>
    scoped(() => {
      const target = main[feature];
      const observed = observedWeights(weights, gaps);
      const first = Math.max(0, Math.min(feature - (reach >> 1), main.length - reach));
      const others = main.slice(first, first + reach).filter((term) => term !== target);
      const select = (candidates: TermColumns[]): TermColumns[] =>
        choosePredictors(terms, target, candidates, observed);
      const firstPredictors = select([...others.filter((term) => !empty.has(term)), response]);
      empty.delete(target);
      const classes = classesOf(features[feature], filled, cases, weights, sum(observed));
      return { feature, gaps, target, observed: sum(observed), predictors: select(others), firstPredictors, classes };
    }),
  );
  return makeMutual(choices).map((predictors, t) => ({ ...choices[t], predictors }));
}
