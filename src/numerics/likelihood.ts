import type { Vector } from './arrays';
import { exp } from './elementary';
import { kernels } from './kernels';

/** Row by row, the first derivative of a log-likelihood in the linear predictor, and minus the second. */
export interface Derivatives {
  score: Vector;
  curvature: Vector;
}

/** The log-likelihood at a linear predictor, less the terms that do not depend on it. Fills `derivatives` if given. */
export type RowLikelihood = (y: Vector, weights: Vector | null, predictor: Vector, derivatives?: Derivatives) => number;

function fromKernel(kernel: typeof kernels.binomialLikelihood): RowLikelihood {
  return (y, weights, predictor, derivatives) =>
    kernel(
      predictor.byteOffset,
      y.byteOffset,
      weights?.byteOffset ?? 0,
      y.length,
      derivatives?.score.byteOffset ?? 0,
      derivatives?.curvature.byteOffset ?? 0,
    );
}

export const binomialLikelihood = fromKernel(kernels.binomialLikelihood);
export const poissonLikelihood = fromKernel(kernels.poissonLikelihood);

export function logistic(logit: number): number {
  return 1 / (1 + exp(-logit));
}
