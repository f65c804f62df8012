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
}

/**
 * The most probable parameters at a predictor that was fitted with so many `coefficients`. Such a predictor lies closer
 * to the response than the truth does. Cox and Reid's adjustment, -½ log det X'WX, makes up for that as n - k does for
 * a variance; here every row's W is taken to be their mean.
 */
export function estimateParameters(model: FamilyResponse, predictor: Vector, coefficients: number): ParameterEstimate {
  const family = familyOf(model);
  return scoped(() => {
    const likelihood = family.likelihood?.(model);
    if (!likelihood) return { values: model.parameters, gain: 0 };
    const derivatives = { score: vector(predictor.length), curvature: vector(predictor.length) };
    const height = (values: ParameterValues): number =>
      likelihood.at(predictor, values, derivatives) +
      likelihood.normaliser(values) -
      (coefficients / 2) * log(Math.max(sum(derivatives.curvature), Number.MIN_VALUE)) +
      family.parameters.reduce((total, { logPrior }, k) => total + logPrior(values[k]), 0);
    const values = family.parameters.reduce(
      (known, { bounds }, k) =>
        known.with(
          k,
          maximise((value) => height(known.with(k, value)), bounds),
        ),
      model.parameters,
    );
    return { values, gain: height(values) - height(model.parameters) };
  });
}

/** The parameters of the model that has an intercept alone. */
export function nullParameters(model: Omit<FamilyResponse, 'parameters'>): ParameterValues {
  const parameters = familyOf(model).parameters.map(({ bounds: [low, high] }) => (low + high) / 2);
  if (parameters.length === 0) return parameters;
  return scoped(
    () => estimateParameters({ ...model, parameters }, vector(model.y.length, nullIntercept(model)), 1).values,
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
