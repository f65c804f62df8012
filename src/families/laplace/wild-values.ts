// What the Laplace family takes for the centre and spread of a response, and for a wild value in it.
// Rows tied at the median are left out of every spread, or a response that is mostly zeros would have none.
import { log, pow } from '../../numerics/elementary';
import { weightedQuantile } from '../../numerics/quantiles';
import type { Responses } from '../family';

/** Up to this share of the cases can be wild. */
const BREAKDOWN = 1 / 3;
/** The efficiency of that quantile, against the mean absolute error, as an estimate of the Laplace scale. */
const EFFICIENCY = 0.6;
/** Laplace errors alone give a wild value in about one file in this many. */
const FILES = 10;
/** A scale below this share of the response's spread may be rounding, against which nothing should be judged. */
const LEAST_SCALE = 1e-6;

/** Gives `y` median 0 and median absolute deviation 1, and returns what they were. */
export function standardiseByMedian({ y, weights }: Responses): [number, number] {
  const center = weightedQuantile(y, weights, 0.5);
  const isUntied = (_: number, i: number): boolean => y[i] !== center;
  const deviations = y.map((value) => Math.abs(value - center)).filter(isUntied);
  const scale = deviations.length > 0 ? weightedQuantile(deviations, weights && weights.filter(isUntied), 0.5) : 1;
  y.forEach((value, i) => (y[i] = (value - center) / scale));
  return [center, scale];
}

/** The size beyond which a residual is wild, for a fit of so many `columns` and an intercept. `y` has median 0. */
export function wildLimit(
  { y, weights, observations }: Responses<Float64Array>,
  residuals: Float64Array,
  columns: number,
): number {
  const isUntied = (_: number, i: number): boolean => y[i] !== 0;
  const [sizes, counts] = [residuals.map(Math.abs).filter(isUntied), weights && weights.filter(isUntied)];
  // A median regression passes through as many rows as it has terms.
  const freeShare = 1 - (columns + 1) / observations;
  const freedom = EFFICIENCY * freeShare * (counts?.reduce((total, count) => total + count, 0) ?? sizes.length);
  if (!(freedom > 0)) return Infinity;
  const scale = weightedQuantile(sizes, counts, 1 - BREAKDOWN * freeShare) / -log(BREAKDOWN);
  // An error exceeds c times a scale estimated on ν degrees of freedom with probability (1 + c/ν)^-ν.
  return Math.max(scale, LEAST_SCALE) * freedom * (pow(FILES * observations, 1 / freedom) - 1);
}

/** One less Koenker and Machado's R¹, over the rows that are not wild: a single one could outweigh all the rest. */
export function unexplainedAbsoluteShare(responses: Responses, predictor: Float64Array, columns: number): number {
  const { y, weights } = responses;
  const residuals = y.map((value, i) => value - predictor[i]);
  const limit = wildLimit(responses, residuals, columns);
  const counts = residuals.map((residual, i) => (Math.abs(residual) > limit ? 0 : (weights?.[i] ?? 1)));
  const total = (errors: Float64Array): number =>
    errors.reduce((all, error, i) => all + counts[i] * Math.abs(error), 0);
  const median = weightedQuantile(y, counts, 0.5);
  const deviation = total(y.map((value) => value - median));
  return deviation > 0 ? total(residuals) / deviation : 1;
}
