// A linear model made ready for sweeps over its coefficients, once for all chains.
import { correlatedPairs, nearCopies, type CorrelatedPair } from '../../data/correlation/pairs';
import { column, matrix, range, vector, type Matrix, type Vector } from '../../numerics/arrays';
import { entriesOf, IndependentColumns } from '../../numerics/dependence';
import { scoped } from '../../numerics/heap';
import { gram } from '../../numerics/products';
import type { Context } from '../../numerics/tasks';
import { columnProduct, dot, transposeTimes } from '../../numerics/vectors';
import type { SamplingPlan } from '../chains/sample';
import { sufficientStatistics } from '../collapsed/statistics';
import type { LinearModel } from '../linear-model';
import { contrastStart, type ContrastStart } from '../model-search/contrast-start';
import { planSweeps } from '../sweep-plan';

/** X'X then takes at most 72 MB. */
const MOST_GRAM_COLUMNS = 3000;
/** This share of y'y is added to every residual sum of squares, so that an exact fit leaves a proper posterior. */
const NOISE_FLOOR = 1e-10;

export interface Regression extends LinearModel {
  squaredNorms: Float64Array;
  nearCopies: CorrelatedPair[];
  start: ContrastStart | null;
  noiseFloor: number;
}

/** At most p + 1 rows with the same X'X, X'y and y'y, so that a sweep's cost does not grow with the rows. */
function compress({ x, y }: LinearModel, products: Matrix): { x: Matrix; y: Vector } {
  const short = matrix(x.columns + 1, x.columns);
  const independent = new IndependentColumns(x.columns, entriesOf(products));
  const coordinates = (): Float64Array => independent.coordinates.subarray(0, independent.columns.length);
  for (let j = 0; j < x.columns; j++) {
    independent.add(j);
    column(short, j).set(coordinates());
  }
  const scores = transposeTimes(vector(x.columns), x, y);
  const response = vector(short.rows);
  response[x.columns] = Math.sqrt(Math.max(dot(y, y) - independent.project((j) => scores[j]), 0));
  response.set(coordinates());
  return { x: short, y: response };
}

export function prepareRegression(model: LinearModel, context: Context): Regression {
  const { workers, seed } = context;
  const { rows, columns } = model.x;
  const products = model.gram ?? (columns <= MOST_GRAM_COLUMNS ? gram(model.x, { workers }) : null);
  const short = { ...model, gram: products, ...(products && rows > columns + 1 ? compress(model, products) : {}) };
  const squaredNorms = Float64Array.from(range(columns), (j) => columnProduct(short.x, j, j));
  // Covariates may have explained all of y, whose sum of squares was n - 1.
  const noiseFloor = NOISE_FLOOR * (model.observations - 1);
  return scoped(() => {
    const statistics = sufficientStatistics(short, workers, 'few');
    const pairs = correlatedPairs(statistics.products, model.blockStarts, context);
    const start = contrastStart(statistics, pairs, seed);
    return { ...short, squaredNorms, noiseFloor, start, nearCopies: nearCopies(pairs, model.blockStarts) };
  });
}

/** Drawing one coefficient's random numbers takes about as long as this many multiplications. */
const DRAWING_COST = 400;

/** The multiplications in a sweep that integrates nothing out. */
export function plainSweepCost({ x }: Regression): number {
  return x.columns * (2 * x.rows + DRAWING_COST);
}

/** With the large coefficients integrated out, a sweep costs about twice a plain one. */
export function planFor(regression: Regression, monitors: string[], draws: number | undefined): SamplingPlan {
  return planSweeps(regression.x.columns, 2 * plainSweepCost(regression), monitors, draws);
}
