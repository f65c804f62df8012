// The features that have gaps, and the other features from which each is predicted.
import { column, columnsBetween, range, uninitialised, vectorOf, type Vector } from '../../numerics/arrays';
import { columnVariances } from '../../numerics/columns';
import { log, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { addScaled, shiftAndScale, sum, weightedDot } from '../../numerics/vectors';
import { weightedProducts } from '../checks/span';
import type { Design } from '../design';
import type { Feature } from '../prepare/features';
import { readCases, type Cases } from './cases';
import { columnsOf, contrasts, readClasses, widthOf, type Term, type TermMatrix } from './terms';

const MOST_PREDICTORS = 30;
const ROWS_TO_A_COLUMN = 4;
/** A number column with no more distinct values, such as a genotype or a rating, is imputed with those values alone. */
const MOST_DISCRETE_VALUES = 7;
/** The search keeps to neighbouring features where a step of it, for all targets, would take more multiplications. */
const SEARCH_COST = 2e9;
const FEWEST_NEIGHBOURS = 100;
/** A column that others leave less of than this is a combination of them. */
const DEPENDENT = 1e-7;

export interface Classes {
  /** In order: a discrete number's values, or the table's indices of a factor's levels. */
  values: number[];
  /** For each class: its row of the term's columns. */
  codes: Float64Array[];
  /** For each row: its class, or -1 in a gap. */
  observed: Int32Array;
}

/** Features are named by their positions, which are also those of their terms. */
export interface Target {
  feature: number;
  gaps: Int32Array;
  predictors: number[];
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

/** What the largest of `count` chi-squares seldom passes: 2 log count for one degree of freedom. */
function chanceLevel(freedom: number, count: number): number {
  return 2 * log(count) + (freedom - 1) + 2 * Math.sqrt((freedom - 1) * log(count));
}

/**
 * Forward selection among `candidates`, which are neighbours, while the best does more for the target than chance would.
 * A term's score is a ratio of traces, so no rotation of its columns or of the target's changes it.
 */
function selectForward({ x, intercept }: TermMatrix, target: Term, candidates: Term[], weights: Vector): Term[] {
  const first = candidates[0].start;
  const near = columnsBetween(x, first, first + widthOf(candidates));
  const total = sum(weights);
  const shares = vectorOf(weights.map((weight) => weight / total));
  const residuals = columnsOf([target]).map((j) => vectorOf(column(x, j)));
  const unexplained = columnVariances(near, shares);
  const [products, strengths] = [uninitialised(near.columns), new Float64Array(near.columns)];
  const basis: Vector[] = [];
  const project = (j: number): void => {
    const direction = vectorOf(column(x, j));
    for (const earlier of basis) addScaled(direction, -weightedDot(direction, earlier, shares), earlier);
    const variance = weightedDot(direction, direction, shares);
    if (variance < DEPENDENT) return;
    shiftAndScale(direction, direction, 0, 1 / Math.sqrt(variance));
    for (const residual of residuals) addScaled(residual, -weightedDot(residual, direction, shares), direction);
    // The variances are about the means already.
    if (basis.push(direction) === 1) return;
    scoped(() => weightedProducts(products, near, shares, direction));
    for (let a = 0; a < near.columns; a++) unexplained[a] -= squared(products[a]);
  };
  const trace = (values: Float64Array, { start, width }: Term): number => {
    let part = 0;
    for (let a = start - first; a < start - first + width; a++) part += values[a];
    return part;
  };

  project(intercept.start);
  const room = (total - target.width - 2) / ROWS_TO_A_COLUMN;
  const chosen: Term[] = [];
  while (chosen.length < MOST_PREDICTORS) {
    const noise = residuals.reduce((part, residual) => part + weightedDot(residual, residual, shares), 0);
    if (noise < DEPENDENT) break;
    strengths.fill(0);
    for (const residual of residuals) {
      scoped(() => weightedProducts(products, near, shares, residual));
      for (let a = 0; a < near.columns; a++) strengths[a] += squared(products[a]);
    }
    const used = widthOf(chosen);
    let best: Term | undefined;
    let bestMargin = 0;
    for (const term of candidates) {
      const left = trace(unexplained, term);
      if (term === target || left < DEPENDENT * term.width || used + term.width > room) continue;
      const freedom = term.width * target.width;
      const chiSquare = ((total - basis.length) * freedom * trace(strengths, term)) / (left * noise);
      const margin = chiSquare - chanceLevel(freedom, candidates.length - 1);
      if (margin > bestMargin) [best, bestMargin] = [term, margin];
    }
    if (!best) break;
    chosen.push(best);
    columnsOf([best]).forEach(project);
  }
  return chosen;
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

export function findTargets(features: Feature[], filled: Design, cases: Cases, terms: TermMatrix): Target[] {
  const { x, main, weights } = terms;
  const gapped = range(features.length).filter((f) => features[f].column.missing > 0);
  const affordable = SEARCH_COST / x.rows / widthOf(gapped.map((f) => main[f])) / (widthOf(main) / main.length);
  const reach = Math.min(main.length, Math.max(FEWEST_NEIGHBOURS, Math.floor(affordable)));
  return gapped.flatMap((f) =>
    scoped(() => {
      const values = readCases(features[f], cases);
      const gaps = new Int32Array(range(x.rows).filter((i) => Number.isNaN(values[i])));
      if (gaps.length === 0) return [];
      const observed = observedWeights(weights, gaps);
      const first = Math.max(0, Math.min(f - (reach >> 1), main.length - reach));
      const chosen = selectForward(terms, main[f], main.slice(first, first + reach), observed);
      const predictors = chosen.map((term) => main.indexOf(term, first));
      return [{ feature: f, gaps, predictors, classes: classesOf(features[f], filled, cases, weights, sum(observed)) }];
    }),
  );
}
