// Chooses the terms from which a feature is predicted.
import { column, columnsBetween, indicesOf, uninitialised, vectorOf, type Vector } from '../../numerics/arrays';
import { columnDots, columnVariances } from '../../numerics/columns';
import { DEPENDENCE } from '../../numerics/dependence';
import { log, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { addScaled, multiplyElements, shiftAndScale, sum, weightedDot } from '../../numerics/vectors';
import { widthOf } from '../terms/term';
import { columnsOf, type TermColumns, type TermMatrix } from './term-matrix';

const MOST_PREDICTORS = 30;
const ROWS_TO_A_COLUMN = 4;
/** With this many rows to each, a few columns are all used, which keeps those that predict only jointly. */
const AMPLE_ROWS = 10;

/** The most columns from which so many observed cases can predict the target. */
const roomFor = (target: TermColumns, observed: number): number => (observed - target.width - 2) / ROWS_TO_A_COLUMN;

/** For each of the listed columns, which lie near one another apart from the response's, which comes last. */
function variancesOf({ x, response }: TermMatrix, columns: Int32Array, shares: Vector): Float64Array {
  const near = columns.at(-1) === response.start ? columns.subarray(0, -1) : columns;
  const [first, last] = [near[0] ?? 0, near.at(-1) ?? 0];
  const variances = columnVariances(columnsBetween(x, first, last + 1), shares);
  const [ofResponse] = columnVariances(columnsBetween(x, response.start, response.start + 1), shares);
  const listed = new Float64Array(columns.length).fill(ofResponse);
  for (let a = 0; a < near.length; a++) listed[a] = variances[near[a] - first];
  return listed;
}

/** What the largest of many chi-squares seldom passes: twice the log of their count for one degree of freedom. */
function chanceLevel(freedom: number, logCount: number): number {
  return 2 * logCount + (freedom - 1) + 2 * Math.sqrt((freedom - 1) * logCount);
}

/**
 * Adds the best of `candidates` for as long as it does more for the target than chance would. A term's score is a ratio
 * of traces, so no rotation of its columns or of the target's changes it.
 */
function selectForward(
  terms: TermMatrix,
  target: TermColumns,
  candidates: TermColumns[],
  weights: Vector,
): TermColumns[] {
  const { x, intercept } = terms;
  const columns = indicesOf(columnsOf(candidates));
  const total = sum(weights);
  const shares = vectorOf(weights.map((weight) => weight / total));
  const [weighted, products] = [uninitialised(x.rows), uninitialised(columns.length)];
  const addSquaredProducts = (totals: Float64Array, sign: number, values: Vector): void => {
    multiplyElements(weighted, values, shares);
    columnDots(products, x, columns, weighted, 0, columns.length);
    for (let a = 0; a < columns.length; a++) totals[a] += sign * squared(products[a]);
  };
  /** What the chosen terms leave of the target's columns, and of each candidate column's variance. */
  const residuals = columnsOf([target]).map((j) => vectorOf(column(x, j)));
  const unexplained = variancesOf(terms, columns, shares);
  const basis: Vector[] = [];
  const project = (j: number): void => {
    const direction = vectorOf(column(x, j));
    for (const earlier of basis) addScaled(direction, -weightedDot(direction, earlier, shares), earlier);
    const variance = weightedDot(direction, direction, shares);
    if (variance < DEPENDENCE.asWritten) return;
    shiftAndScale(direction, direction, 0, 1 / Math.sqrt(variance));
    basis.push(direction);
    for (const residual of residuals) addScaled(residual, -weightedDot(residual, direction, shares), direction);
    if (j !== intercept.start) addSquaredProducts(unexplained, -1, direction);
  };

  project(intercept.start);
  const [room, logCount] = [roomFor(target, total), log(candidates.length)];
  const chosen: TermColumns[] = [];
  while (chosen.length < MOST_PREDICTORS) {
    const noise = residuals.reduce((part, residual) => part + weightedDot(residual, residual, shares), 0);
    if (noise < DEPENDENCE.asWritten) break;
    const strengths = new Float64Array(columns.length);
    for (const residual of residuals) addSquaredProducts(strengths, 1, residual);
    const used = widthOf(chosen);
    let best: TermColumns | undefined;
    let [bestMargin, a] = [0, 0];
    for (const term of candidates) {
      let [left, strength] = [0, 0];
      for (const end = a + term.width; a < end; a++) {
        left += unexplained[a];
        strength += strengths[a];
      }
      if (left < DEPENDENCE.asWritten * term.width || used + term.width > room) continue;
      const freedom = term.width * target.width;
      const chiSquare = ((total - basis.length) * freedom * strength) / (left * noise);
      const margin = chiSquare - chanceLevel(freedom, logCount);
      if (margin > bestMargin) [best, bestMargin] = [term, margin];
    }
    if (!best) break;
    chosen.push(best);
    columnsOf([best]).forEach(project);
  }
  return chosen;
}

/** `candidates` are in the order of their columns, and `weights` are 0 in the target's gaps. */
export function choosePredictors(
  terms: TermMatrix,
  target: TermColumns,
  candidates: TermColumns[],
  weights: Vector,
): TermColumns[] {
  if (widthOf(candidates) <= Math.min(MOST_PREDICTORS, sum(weights) / AMPLE_ROWS)) return candidates;
  return scoped(() => selectForward(terms, target, candidates, weights));
}

export interface PredictorChoice {
  target: TermColumns;
  observed: number;
  predictors: TermColumns[];
}

/**
 * Where one target is predicted from another, the other is also predicted from it and from its predictors, as far as
 * there is room. A part would otherwise be drawn with no regard to its total, and the two models would disagree.
 */
export function makeMutual(choices: PredictorChoice[]): TermColumns[][] {
  const lists = new Map(choices.map((choice) => [choice.target, { ...choice, all: new Set(choice.predictors) }]));
  for (const { target, predictors } of choices) {
    for (const other of predictors.flatMap((term) => lists.get(term) ?? [])) {
      if (other.all.has(target)) continue;
      const all = new Set([...other.all, target, ...predictors.filter((term) => term !== other.target)]);
      if (all.size <= MOST_PREDICTORS && widthOf([...all]) <= roomFor(other.target, other.observed)) other.all = all;
    }
  }
  return [...lists.values()].map(({ all }) => [...all]);
}
