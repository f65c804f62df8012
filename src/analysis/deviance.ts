import { isContinuous, type Design } from '../data/design';
import { vector, vectorOf, type Vector } from '../numerics/arrays';
import { log } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import { logLikelihood } from '../numerics/likelihood';
import { addScaled, dot, sum, weightedDot } from '../numerics/vectors';
import { saturatedLikelihood } from '../solvers/validation/deviance';

/** The weighted sum of squared residuals, or for classes and counts the deviance. */
function devianceAt({ family, y, weights }: Design, predictor: Vector): number {
  if (isContinuous(family)) {
    return scoped(() => {
      const residual = vectorOf(y);
      addScaled(residual, -1, predictor);
      return weightedDot(residual, residual, weights);
    });
  }
  let saturated = 0;
  for (let i = 0; family === 'poisson' && i < y.length; i++) {
    saturated += (weights?.[i] ?? 1) * saturatedLikelihood(family, y[i]);
  }
  return 2 * (saturated - logLikelihood({ family, y, weights }, predictor));
}

/** The share of the intercept-only model's deviance that a linear predictor does not remove. */
export function unexplainedShare(design: Design, predictor: Vector): number {
  const { family, y, weights, observations } = design;
  const mean = (weights ? dot(y, weights) : sum(y)) / observations;
  const intercept = isContinuous(family) ? mean : log(family === 'binomial' ? mean / (1 - mean) : mean);
  const total = scoped(() => devianceAt(design, vector(y.length, intercept)));
  return Math.max(devianceAt(design, predictor), 0) / total;
}
