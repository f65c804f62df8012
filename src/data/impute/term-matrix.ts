// The matrix that imputation works on. It has the design's terms, but a factor's columns are orthonormal contrasts.
// Another order of the levels only rotates those, and whatever reads them is indifferent to rotation.
import {
  column,
  columnsBetween,
  matrix,
  range,
  uninitialised,
  vector,
  vectorOf,
  type Matrix,
  type Vector,
} from '../../numerics/arrays';
import { gramOfRows } from '../../numerics/columns';
import { centralInterval } from '../../numerics/quantiles';
import type { Workers } from '../../numerics/tasks';
import { multiplyElements, shiftAndScale } from '../../numerics/vectors';
import type { Design } from '../design';
import type { Predictors } from '../prepare/predictors';
import { isProduct } from '../terms/product';
import { widthOf, type Feature } from '../terms/term';
import { readCases, writeCases, type Cases } from './cases';

/** The central share of the responses that a chain's first draws take as they are. */
const TRUSTED_RESPONSES = 0.98;

/** Where a term lies in this matrix. */
export interface TermColumns {
  start: number;
  width: number;
  /** In every model. */
  kept: boolean;
  /** For a product: the two terms. Its columns run through the second's within each of the first's. */
  factors?: [TermColumns, TermColumns];
}

export interface TermMatrix {
  /** A feature has the same columns here as in the design. */
  x: Matrix;
  weights: Vector;
  /** One for each feature, in order. */
  main: TermColumns[];
  products: TermColumns[];
  intercept: TermColumns;
  /** The response with its extremes pulled in, from which a chain's first draws are predicted. */
  response: TermColumns;
}

export function columnsOf(terms: TermColumns[]): number[] {
  const columns: number[] = [];
  for (const { start, width } of terms) for (let j = start; j < start + width; j++) columns.push(j);
  return columns;
}

/** For each row: the position among `classes` of the feature's value, or -1 in a gap. */
export function readClasses(feature: Feature, classes: number[], cases: Cases): Int32Array {
  const positions = new Map(classes.map((value, k) => [value, k]));
  return Int32Array.from(readCases(feature, cases), (value) => positions.get(value) ?? -1);
}

/** Each level's row of the weighted Helmert contrasts, which have mean 0 and covariance I over the observed rows. */
export function contrasts(observed: Int32Array, count: number, weights: Vector): Float64Array[] {
  const sizes = new Float64Array(count);
  observed.forEach((level, i) => level >= 0 && (sizes[level] += weights[i]));
  const total = sizes.reduce((sum, size) => sum + size);
  const codes = range(count).map(() => new Float64Array(count - 1));
  for (let k = 1, before = sizes[0]; k < count; before += sizes[k++]) {
    const unit = Math.sqrt(total / (before * sizes[k] * (before + sizes[k])));
    for (let earlier = 0; earlier < k; earlier++) codes[earlier][k - 1] = -sizes[k] * unit;
    codes[k][k - 1] = before * unit;
  }
  return codes;
}

export function writeProduct(x: Matrix, { start, factors }: TermColumns): void {
  if (!factors) return;
  let next = start;
  for (const i of columnsOf([factors[0]])) {
    for (const j of columnsOf([factors[1]])) multiplyElements(column(x, next++), column(x, i), column(x, j));
  }
}

/**
 * Numbers are standardised as in `filled`, and every gap holds 0. Allocates in the current arena. Every call gives a
 * term the same columns.
 */
export function buildTerms(predictors: Predictors, filled: Design, cases: Cases, workers?: Workers): TermMatrix {
  const { features, derived, firstProduct } = predictors;
  const main = features.map(({ start, width, prior }) => ({ start, width, kept: prior === 'kept' }));
  let next = firstProduct;
  const products = derived.filter(isProduct).map((product): TermColumns => {
    const [first, second] = product.features.map((feature) => main[features.indexOf(feature)]);
    const width = first.width * second.width;
    next += width;
    return { start: next - width, width, kept: false, factors: [first, second] };
  });
  const rows = cases.origins.length;
  const x = matrix(rows, next + 2, uninitialised(rows * (next + 2)));
  const weights = cases.weights ? vectorOf(cases.weights) : vector(rows, 1);
  writeCases(columnsBetween(x, 0, firstProduct), features, cases, workers);
  for (const feature of features) {
    const { start, levels } = feature;
    if (!levels) {
      shiftAndScale(column(x, start), column(x, start), -filled.center[start], 1 / filled.scale[start]);
      continue;
    }
    const observed = readClasses(feature, levels, cases);
    const codes = contrasts(observed, levels.length, weights);
    for (let k = 0; k < levels.length - 1; k++) {
      const values = column(x, start + k);
      for (let i = 0; i < rows; i++) values[i] = observed[i] < 0 ? 0 : codes[observed[i]][k];
    }
  }
  for (const product of products) writeProduct(x, product);
  column(x, next).fill(1);
  const [low, high] = centralInterval(Float64Array.from(filled.y), TRUSTED_RESPONSES);
  const pulledIn = (y: number): number => (Math.min(Math.max(y, low), high) - low) / (high - low || 1);
  column(x, next + 1).set(Float64Array.from(cases.origins, (i) => pulledIn(filled.y[i])));
  const [intercept, response] = [next, next + 1].map((start) => ({ start, width: 1, kept: true }));
  return { x, weights, main, products, intercept, response };
}

/** Z'WZ, where Z is the columns of `terms` and then those of `last`. */
export function gramOfTerms(x: Matrix, terms: TermColumns[], last: Matrix, weights: Vector): Matrix {
  const size = widthOf(terms) + last.columns;
  const out = matrix(size, size);
  const parts = [...terms.map(({ start, width }) => columnsBetween(x, start, start + width)), last];
  const rows = new Int32Array(x.rows);
  for (let i = 0; i < rows.length; i++) rows[i] = i;
  gramOfRows(out, parts, rows, weights);
  return out;
}
