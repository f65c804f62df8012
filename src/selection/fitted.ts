import type { Design } from '../data/design';
import { familyOf } from '../families/list';
import { vectorOf, type Vector } from '../numerics/arrays';
import { linearPredictor, sparseEstimate, type Estimate } from '../solvers/estimate';
import type { Posterior } from '../solvers/posterior';

export function posteriorMean({ mean, intercept }: Posterior): Estimate {
  return sparseEstimate(mean, intercept);
}

export function fittedMeans(design: Design, predictor: Vector): Vector {
  return vectorOf(predictor.map(familyOf(design).link.mean));
}

/** The information in one case of each row about its linear predictor, at an estimate and where σ is 1. */
export function rowInformation(design: Design, estimate: Estimate): Float64Array {
  const { information } = familyOf(design);
  return fittedMeans(design, linearPredictor(design.x, estimate)).map((mean) => information(mean, design.parameters));
}
