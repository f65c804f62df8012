// Learning a family's own parameters at a given linear predictor, one at a time.
import { vector, type Vector } from '../numerics/arrays';
import { log } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import type { Random } from '../numerics/random';
import { sliceSample } from '../numerics/slice-sampling';
import { sum } from '../numerics/vectors';
import { nullIntercept, type FamilyResponse } from './deviance';
import type { Likelihood, Parameter, ParameterValues } from './family';
import { familyOf } from './list';

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
const PRECISION = 1e-4;

/** By golden-section search, for a function with one peak. */
function maximise(height: (value: number) => number, [low, high]: [number, number]): number {
  let [left, right] = [high - GOLDEN_SHARE * (high - low), low + GOLDEN_SHARE * (high - low)];
  let [atLeft, atRight] = [height(left), height(right)];
  while (high - low > PRECISION) {
    if (atLeft >= atRight) {
      [high, right, atRight] = [right, left, atLeft];
      atLeft = height((left = high - GOLDEN_SHARE * (high - low)));
    } else {
      [low, left, atLeft] = [left, right, atRight];
      atRight = height((right = low + GOLDEN_SHARE * (high - low)));
    }
  }
  return (low + high) / 2;
}

export interface ParameterEstimate {
  values: ParameterValues;
  /** By how much they raise the adjusted log posterior above the model's own. */
  gain: number;
  /** In full, at these values. */
  logLikelihood: number;
}

/** How freely a predictor was fitted. */
export interface Freedom {
  /** The coefficients that were fitted with no ridge. */
  free: number;
  /** Those that were fitted with one, and its size against the mean loss. */
  ridged?: { count: number; ridge: number };
}

/**
 * About log det X'WX for standardised columns, less a constant, given ΣW. A ridge adds to the diagonal, and columns
 * beyond the number of cases add to the eigenvalues instead of to their number.
 */
function logDeterminant({ free, ridged }: Freedom, curvature: number, observations: number): number {
  const unridged = Math.min(free, observations - 1);
  const rank = Math.min(ridged?.count ?? 0, observations - 1 - unridged);
  const ofRidged = ridged && rank > 0 ? rank * log((curvature * ridged.count) / rank + observations * ridged.ridge) : 0;
  return unridged * log(curvature) + ofRidged;
}

/**
 * The most probable parameters at a fitted predictor. That lies closer to the response than the truth does. Cox and
 * Reid's adjustment, -½ log det X'WX, makes up for it as n - k does for a variance.
 */
export function estimateParameters(model: FamilyResponse, predictor: Vector, freedom: Freedom): ParameterEstimate {
  const family = familyOf(model);
  return scoped(() => {
    const likelihood = family.likelihood?.(model);
    if (!likelihood) throw new Error(`The ${family.id} family has parameters, and no likelihood to learn them from.`);
    const derivatives = { score: vector(predictor.length), curvature: vector(predictor.length) };
    const logLikelihood = (values: ParameterValues): number =>
      likelihood.at(predictor, values, derivatives) + likelihood.normaliser(values);
    const height = (values: ParameterValues): number =>
      logLikelihood(values) -
      logDeterminant(freedom, Math.max(sum(derivatives.curvature), Number.MIN_VALUE), model.observations) / 2 +
      family.parameters.reduce((total, { logPrior }, k) => total + logPrior(values[k]), 0);
    let values = model.parameters;
    family.parameters.forEach(({ bounds }, k) => {
      const best = maximise((value) => height(values.with(k, value)), bounds);
      values = values.with(k, best);
    });
    return { values, gain: height(values) - height(model.parameters), logLikelihood: logLikelihood(values) };
  });
}

/** The parameters of the model that has an intercept alone. */
export function nullParameters(model: Omit<FamilyResponse, 'parameters'>): ParameterValues {
  const parameters = familyOf(model).parameters.map(({ bounds: [low, high] }) => (low + high) / 2);
  if (parameters.length === 0) return parameters;
  return scoped(
    () =>
      estimateParameters({ ...model, parameters }, vector(model.y.length, nullIntercept(model)), { free: 1 }).values,
  );
}

/** Draws each of `values` afresh, in place, from its posterior given the predictor and the others. */
export function drawParameters(
  parameters: Parameter[],
  values: number[],
  likelihood: Likelihood,
  predictor: Vector,
  random: Random,
): void {
  parameters.forEach(({ bounds: [low, high], logPrior }, k) => {
    const logDensity = (value: number): number => {
      if (value < low || value > high) return -Infinity;
      values[k] = value;
      return likelihood.at(predictor, values) + likelihood.normaliser(values) + logPrior(value);
    };
    values[k] = sliceSample(logDensity, values[k], 1, random);
  });
}
