// The features that have gaps, and the columns from which each is imputed.
import { column, matrix, range, segment, uninitialised, type Vector } from '../../numerics/arrays';
import { exp, log, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { pursue, weightedProducts } from '../checks/span';
import type { StandardPredictors } from '../design';
import { featureWidth, type Feature } from '../prepare/features';
import { readRows, type Frame } from '../prepare/frame';

const MOST_PREDICTORS = 30;
const ROWS_TO_A_PREDICTOR = 4;
/** A number column with no more distinct values, such as a genotype or a rating, is imputed with those values alone. */
const MOST_DISCRETE_VALUES = 7;
/** The search for predictors keeps to neighbouring columns where a full one would take more multiplications. */
const SEARCH_COST = 4e9;
const FEWEST_NEIGHBOURS = 100;

export interface Target {
  feature: Feature;
  gaps: Int32Array;
  /** The design's columns that predict it, besides the response. */
  predictors: number[];
  /** For a factor or a discrete number: its values, in order. */
  classes: number[] | null;
}

function discreteValues(values: Float64Array, observed: number): number[] | null {
  const distinct = new Set<number>();
  for (const value of values) if (!Number.isNaN(value) && distinct.add(value).size > MOST_DISCRETE_VALUES) return null;
  return distinct.size === 2 || distinct.size < observed / 2 ? [...distinct].sort((a, b) => a - b) : null;
}

/** The squared correlation that chance alone seldom passes among this many columns. */
const chanceLevel = (columns: number, rows: number): number => 1 - exp((-2 * log(columns + 1)) / rows);

/** The columns among the `reach` nearest that go with the feature by more than chance, the strongest first. */
function correlates({ x, weights, observations }: StandardPredictors, feature: Feature, reach: number): number[] {
  const count = Math.min(reach, x.columns);
  const first = Math.max(0, Math.min(feature.start - (count >> 1), x.columns - count));
  const near = matrix(x.rows, count, segment(x.values, first * x.rows, (first + count) * x.rows));
  const strengths = new Float64Array(count);
  for (let k = 0; k < featureWidth(feature); k++) {
    scoped(() =>
      weightedProducts(uninitialised(count), near, weights, column(x, feature.start + k)).forEach((product, a) => {
        strengths[a] = Math.max(strengths[a], squared(product / (observations - 1)));
      }),
    );
  }
  const least = chanceLevel(count, x.rows);
  const strong = range(count).filter((a) => strengths[a] > least);
  return strong.sort((a, b) => strengths[b] - strengths[a] || a - b).map((a) => first + a);
}

/**
 * `main` is the design without its products. With few columns, all predict each target. With many, those do that
 * predict the response, without which the imputations would disagree with the model, and then the target's correlates.
 */
export function findTargets(features: Feature[], frame: Frame, main: StandardPredictors, response: Vector): Target[] {
  const { rows, columns } = main.x;
  const gapped = features.filter((feature) => feature.column.missing > 0);
  const reach = Math.max(FEWEST_NEIGHBOURS, Math.floor(SEARCH_COST / rows / gapped.length));
  const steps = Math.floor(Math.min(MOST_PREDICTORS / 2, rows / ROWS_TO_A_PREDICTOR / 2));
  const signals = scoped(() => pursue(main, response, steps, chanceLevel(columns, rows), 0).columns);
  return gapped.flatMap((feature) => {
    const values = readRows(feature.column, frame.rows[feature.lag]);
    const gaps = new Int32Array(range(rows).filter((i) => Number.isNaN(values[i])));
    if (gaps.length === 0) return [];
    const observed = rows - gaps.length;
    const width = featureWidth(feature);
    const room = Math.max(0, Math.floor(Math.min(MOST_PREDICTORS, (observed - width - 2) / ROWS_TO_A_PREDICTOR)));
    const ranked =
      columns - width <= room ? range(columns) : [...new Set([...signals, ...correlates(main, feature, reach)])];
    const predictors = ranked.filter((j) => j < feature.start || j >= feature.start + width).slice(0, room);
    const classes = feature.levels ?? (feature.log ? null : discreteValues(values, observed));
    return [{ feature, gaps, predictors, classes }];
  });
}
