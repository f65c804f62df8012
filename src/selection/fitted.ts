import type { Design } from '../data/design';
import { familyOf } from '../families/list';
import { indicesOf, vector, vectorOf, type Matrix, type Vector } from '../numerics/arrays';
import { scoped } from '../numerics/heap';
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

export function fittedMeans(design: Design, predictor: Vector): Vector {
  return vectorOf(predictor.map(familyOf(design).link.mean));
}

/** The information in one case of each row about its linear predictor, at an estimate and where σ is 1. */
export function rowInformation(design: Design, estimate: Estimate): Float64Array {
  const { information } = familyOf(design);
  return fittedMeans(design, linearPredictor(design.x, estimate)).map((mean) => information(mean, design.parameters));
}
