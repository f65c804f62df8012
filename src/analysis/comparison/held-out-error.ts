// Scores predictions of held-out cases, given one for each of the folds' portions.
import { isContinuous, type Design } from '../../data/design';
import { weightedMean } from '../../data/prepare/gaps';
import { wildLimit } from '../../data/wild-values';
import { Refusal } from '../../model/refusal';
import { range } from '../../numerics/arrays';
import { log, squared } from '../../numerics/elementary';
import { weightedQuantile } from '../../numerics/quantiles';
import { rowDeviance } from '../../solvers/validation/deviance';
import { casesOutsideFold, type Folds } from '../../solvers/validation/folds';

/** Each portion's prediction from the other folds' responses alone: their mean, or median for the Laplace family. */
export function baselinePredictors({ family, y }: Design, folds: Folds): Float64Array {
  const centres = range(folds.count).map((fold) => {
    const { rows, weights } = casesOutsideFold(folds, fold);
    const values = Float64Array.from(rows, (row) => y[row]);
    if (family === 'laplace') return weightedQuantile(values, weights, 0.5);
    const mean = weightedMean(values, weights);
    return isContinuous(family) ? mean : log(family === 'binomial' ? mean / (1 - mean) : mean);
  });
  return Float64Array.from(folds.ofPortion, (fold) => centres[fold]);
}

/**
 * The portions whose response is wild under the Laplace family: so far from every prediction, the baseline's too, that
 * no method's other errors allow for it. One that some prediction comes near is a failure of the rest, and still counts.
 */
export function wildPortions(
  design: Design,
  folds: Folds,
  ofMethods: Float64Array[],
  baseline: Float64Array,
): number[] {
  if (design.family !== 'laplace') return [];
  const y = Float64Array.from(folds.rows, (row) => design.y[row]);
  const residualsOf = (predictors: Float64Array): Float64Array => y.map((value, a) => value - predictors[a]);
  const residuals = ofMethods.map(residualsOf);
  const portions = { y, weights: folds.weights, observations: design.observations };
  const limit = Math.max(...residuals.map((ofMethod) => wildLimit(portions, ofMethod, 0)));
  const all = [...residuals, residualsOf(baseline)];
  return range(y.length).filter((a) => all.every((each) => Math.abs(each[a]) > limit));
}

/** The mean error in the file's units, and its standard error over the cases, without the `omitted` portions. */
export function meanError(
  { family, y, responseScale }: Design,
  { rows, weights }: Folds,
  predictors: Float64Array,
  omitted: number[],
): { error: number; standardError: number } {
  const errors = predictors.map((predictor, a) => rowDeviance(family, y[rows[a]], predictor));
  const counts = errors.map((_, a) => weights?.[a] ?? 1);
  for (const a of omitted) errors[a] = counts[a] = 0;
  const total = (term: (error: number) => number): number =>
    errors.reduce((sum, error, a) => sum + counts[a] * term(error), 0);
  const observations = total(() => 1);
  const mean = total((error) => error) / observations;
  const variance = total((error) => squared(error - mean)) / (observations - 1);
  const unit = family === 'gaussian' ? squared(responseScale) : responseScale;
  if (!Number.isFinite(unit)) throw new Refusal('The response is too large to square. Change its units.');
  return { error: mean * unit, standardError: Math.sqrt(variance / observations) * unit };
}
