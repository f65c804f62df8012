import type { FamilyId } from '../model/request';
import { indicesOf, vector, vectorOf, type Matrix, type Vector } from '../numerics/arrays';
import { exp } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import { logistic } from '../numerics/likelihood';
import { addColumns } from '../numerics/vectors';
import { sparseEstimate, type Estimate } from '../solvers/estimate';
import type { Draw, Posterior } from '../solvers/posterior';

export function posteriorMean({ mean, intercept }: Posterior): Estimate {
  return sparseEstimate(mean, intercept);
}

export function linearPredictor(x: Matrix, { intercept, columns, values }: Estimate | Draw): Vector {
  const predictor = vector(x.rows, intercept);
  scoped(() => addColumns(predictor, 1, x, indicesOf(columns), vectorOf(values)));
  return predictor;
}

/** The expected response at a linear predictor. */
export function inverseLink(family: FamilyId): (predictor: number) => number {
  if (family === 'binomial') return logistic;
  return family === 'poisson' ? exp : (predictor) => predictor;
}

/** The variance of a response with this mean, where the noise's own scale is 1. */
export function responseVariance(family: FamilyId, mean: number): number {
  return family === 'binomial' ? mean * (1 - mean) : family === 'poisson' ? mean : 1;
}

export function fittedMeans(family: FamilyId, predictor: Vector): Vector {
  return vectorOf(predictor.map(inverseLink(family)));
}
