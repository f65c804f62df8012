import type { Vector } from './arrays';
import { exp } from './elementary';
import { kernels } from './kernels';

/** A binary or count response, with the canonical link. */
export interface Outcomes {
  family: 'binomial' | 'poisson';
  y: Vector;
  weights: Vector | null;
}

/** Row by row, with respect to the linear predictor: w (y - μ), and w Var(y). */
export interface Derivatives {
  score: Vector;
  curvature: Vector;
}

/** The log-likelihood at a linear predictor, less the terms that do not depend on it. Fills `derivatives` if given. */
export function logLikelihood({ family, y, weights }: Outcomes, predictor: Vector, derivatives?: Derivatives): number {
  const kernel = family === 'binomial' ? kernels.binomialLikelihood : kernels.poissonLikelihood;
  return kernel(
    predictor.byteOffset,
    y.byteOffset,
    weights?.byteOffset ?? 0,
    y.length,
    derivatives?.score.byteOffset ?? 0,
    derivatives?.curvature.byteOffset ?? 0,
  );
}

export function logistic(logit: number): number {
  return 1 / (1 + exp(-logit));
}
