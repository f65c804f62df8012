import { isContinuous, type Design } from '../../data/design';
import { wildLimit } from '../../data/wild-values';
import { vector, vectorOf, type Vector } from '../../numerics/arrays';
import { log } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { logLikelihood } from '../../numerics/likelihood';
import { weightedQuantile } from '../../numerics/quantiles';
import { addScaled, dot, sum, weightedDot } from '../../numerics/vectors';
import { saturatedLikelihood } from '../../solvers/validation/deviance';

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

/** One less Koenker and Machado's R¹, over the rows that are not wild: a single one could outweigh all the rest. */
function unexplainedAbsoluteShare(design: Design, predictor: Vector, columns: number): number {
  const { y, weights } = design;
  const residuals = y.map((value, i) => value - predictor[i]);
  const limit = wildLimit(design, residuals, columns);
  const counts = residuals.map((residual, i) => (Math.abs(residual) > limit ? 0 : (weights?.[i] ?? 1)));
  const total = (errors: Float64Array): number =>
    errors.reduce((all, error, i) => all + counts[i] * Math.abs(error), 0);
  const median = weightedQuantile(y, counts, 0.5);
  const deviation = total(y.map((value) => value - median));
  return deviation > 0 ? total(residuals) / deviation : 1;
}

/** The share of the intercept-only model's deviance that a linear predictor, fitted on so many `columns`, does not remove. */
export function unexplainedDeviance(design: Design, predictor: Vector, columns = 0): number {
  const { family, y, weights, observations } = design;
  if (family === 'laplace') return unexplainedAbsoluteShare(design, predictor, columns);
  const mean = (weights ? dot(y, weights) : sum(y)) / observations;
  const intercept = isContinuous(family) ? mean : log(family === 'binomial' ? mean / (1 - mean) : mean);
  const total = scoped(() => devianceAt(design, vector(y.length, intercept)));
  return Math.max(devianceAt(design, predictor), 0) / total;
}
