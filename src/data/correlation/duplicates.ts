// Pairs of columns that are the same, or nearly so, up to scale and sign, found without comparing every pair.
import { column, matrix, type Matrix } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { crossProduct } from '../../numerics/products';
import { Random } from '../../numerics/random';
import { weightedDot } from '../../numerics/vectors';
import type { StandardPredictors } from '../design';
import type { CorrelatedPair } from './pairs';
import { CORRELATION } from './thresholds';

const PROJECTIONS = 4;
/** A duplicate's projection differs by a normal amount with variance 2 (1 - r); this is four standard deviations. */
const REACH = 4 * Math.sqrt(2 * (1 - CORRELATION.duplicate));
/** Near duplicates may be missed once columns × neighbours passes this. Exact ones never are, because they sort together. */
const COMPARISONS = 1e6;
const INDEX_ROOM = 2 ** 22;
const FEWEST_NEIGHBOURS = 4;
const MOST_VERIFIED_CELLS = 2e7;

/** Each column's projections on random directions, which are standard normal; PROJECTIONS × p. */
function project({ x, weights, observations }: StandardPredictors): Matrix {
  // The stream's name decides the directions, and so which pairs of a group are reported.
  const random = new Random(0, 'twins');
  const directions = matrix(x.rows, PROJECTIONS);
  for (let i = 0; i < directions.values.length; i++) {
    directions.values[i] = random.normal() * Math.sqrt((weights ? weights[i % x.rows] : 1) / (observations - 1));
  }
  return crossProduct(directions, x);
}

function distance(sketches: Float64Array, a: number, b: number): number {
  let same = 0;
  let opposite = 0;
  for (let k = 0; k < PROJECTIONS; k++) {
    same += squared(sketches[PROJECTIONS * a + k] - sketches[PROJECTIONS * b + k]);
    opposite += squared(sketches[PROJECTIONS * a + k] + sketches[PROJECTIONS * b + k]);
  }
  return Math.sqrt(Math.min(same, opposite));
}

/** The columns by the size of their first projection. With the index in its lowest bits, a key needs no comparator. */
function sortedColumns(sketches: Float64Array, count: number): Int32Array {
  const keys = new Float64Array(count);
  for (let j = 0; j < count; j++) {
    keys[j] = Math.floor(Math.min(Math.abs(sketches[PROJECTIONS * j]), 7) * 2 ** 28) * INDEX_ROOM + j;
  }
  return new Int32Array(keys.sort().map((key) => key % INDEX_ROOM));
}

function bySorting(predictors: StandardPredictors): CorrelatedPair[] {
  const { x, weights, observations } = predictors;
  const sketches = project(predictors).values;
  const order = sortedColumns(sketches, x.columns);
  const sizesOf = (k: number): Float64Array =>
    new Float64Array(order).map((j) => Math.abs(sketches[PROJECTIONS * j + k]));
  const [keys, seconds] = [sizesOf(0), sizesOf(1)];
  const neighbours = Math.max(FEWEST_NEIGHBOURS, COMPARISONS / x.columns);
  const pairs: CorrelatedPair[] = [];
  let checks = x.columns + MOST_VERIFIED_CELLS / x.rows;
  for (let a = 1; a < order.length; a++) {
    const j = order[a];
    for (let b = a - 1; b >= 0 && a - b <= neighbours && keys[a] - keys[b] < REACH; b--) {
      if (Math.abs(seconds[a] - seconds[b]) > 1.25 * REACH) continue;
      const i = order[b];
      const apart = distance(sketches, i, j);
      if (apart > 1.25 * REACH || (apart > 1e-6 && checks-- < 0)) continue;
      const correlation = weightedDot(column(x, i), column(x, j), weights) / (observations - 1);
      if (Math.abs(correlation) < CORRELATION.duplicate) continue;
      pairs.push({ first: Math.min(i, j), second: Math.max(i, j), correlation });
      break;
    }
  }
  return pairs;
}

function inGram({ values, columns }: Matrix, observations: number): CorrelatedPair[] {
  const pairs: CorrelatedPair[] = [];
  for (let second = 1; second < columns; second++) {
    const products = values.subarray(second * columns, second * columns + second);
    const first = products.findIndex((product) => Math.abs(product) >= CORRELATION.duplicate * (observations - 1));
    if (first >= 0) pairs.push({ first, second, correlation: products[first] / (observations - 1) });
  }
  return pairs;
}

/** In the order of the columns. A group of k duplicates gives k - 1 pairs. */
export function duplicatePairs(predictors: StandardPredictors): CorrelatedPair[] {
  const { gram, observations } = predictors;
  const pairs = gram ? inGram(gram, observations) : scoped(() => bySorting(predictors));
  return pairs.sort((a, b) => a.first - b.first || a.second - b.second);
}
