// How far a linear predictor is from the response, and from the model that has an intercept alone.
import type { FamilyId } from '../model/request';
import { vector, vectorOf, type Vector } from '../numerics/arrays';
import { scoped } from '../numerics/heap';
import { addScaled, dot, sum, weightedDot } from '../numerics/vectors';
import type { ParameterValues, Responses } from './family';
import { familyOf } from './list';

/** A `Design` is one. */
export interface FamilyResponse extends Responses {
  family: FamilyId;
  parameters: ParameterValues;
}

export function responseTotal({ y, weights }: Responses): number {
  return weights ? dot(y, weights) : sum(y);
}

/** The intercept whose mean is the response's. */
export function nullIntercept(model: Omit<FamilyResponse, 'parameters'>): number {
  return familyOf(model).link.predictor(responseTotal(model) / model.observations);
}

/** For least squares, the weighted sum of squared residuals. */
function deviance(model: FamilyResponse, predictor: Vector): number {
  return scoped(() => {
    const likelihood = familyOf(model).likelihood?.(model);
    if (likelihood) return 2 * (likelihood.saturated(model.parameters) - likelihood.at(predictor, model.parameters));
    const residual = vectorOf(model.y);
    addScaled(residual, -1, predictor);
    return weightedDot(residual, residual, model.weights);
  });
}

/** The share of the intercept-only model's deviance that a linear predictor, fitted on so many `columns`, does not remove. */
export function unexplainedDeviance(model: FamilyResponse, predictor: Vector, columns = 0): number {
  const { unexplained } = familyOf(model);
  if (unexplained) return unexplained(model, predictor, columns);
  const total = scoped(() => deviance(model, vector(model.y.length, nullIntercept(model))));
  return Math.max(deviance(model, predictor), 0) / total;
}
