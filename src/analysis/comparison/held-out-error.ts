// Scores predictions of held-out cases, given one for each of the folds' portions.
import type { Design } from '../../data/design';
import { weightedMean } from '../../data/prepare/gaps';
import { familyOf } from '../../families/list';
import { Refusal } from '../../model/refusal';
import { range } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { weightedQuantile } from '../../numerics/quantiles';
import { casesOutsideFold, type Folds } from '../../solvers/validation/folds';

/** Each portion's prediction from the other folds' responses alone: their mean, or their median. */
export function baselinePredictors(design: Design, folds: Folds): Float64Array {
  const { centre, link } = familyOf(design);
  const centres = range(folds.count).map((fold) => {
    const { rows, weights } = casesOutsideFold(folds, fold);
    const values = Float64Array.from(rows, (row) => design.y[row]);
    return link.predictor(centre === 'median' ? weightedQuantile(values, weights, 0.5) : weightedMean(values, weights));
  });
  return Float64Array.from(folds.ofPortion, (fold) => centres[fold]);
}

/**
 * The portions whose response is wild under a robust family: so far from every prediction, the baseline's too, that
 * no method's other errors allow for it. One that some prediction comes near is a failure of the rest, and still counts.
 */
export function wildPortions(
  design: Design,
  folds: Folds,
  ofMethods: Float64Array[],
  baseline: Float64Array,
): number[] {
  const { wildLimit } = familyOf(design);
  if (!wildLimit) return [];
  const y = Float64Array.from(folds.rows, (row) => design.y[row]);
  const residualsOf = (predictors: Float64Array): Float64Array => y.map((value, a) => value - predictors[a]);
  const residuals = ofMethods.map(residualsOf);
  const portions = { y, weights: folds.weights, observations: design.observations };
  const limit = Math.max(...residuals.map((ofMethod) => wildLimit(portions, ofMethod, 0)));
  const all = [...residuals, residualsOf(baseline)];
  return range(y.length).filter((a) => all.every((each) => Math.abs(each[a]) > limit));
}

/**
 * The mean error in the file's units, and its standard error over the cases, without the `omitted` portions. Every
 * method is scored under the design's parameters, which none of them chose.
 */
export function meanError(
  design: Design,
  { rows, weights }: Folds,
  predictors: Float64Array,
  omitted: number[],
): { error: number; standardError: number } {
  const measure = familyOf(design).error;
  const errors = predictors.map((predictor, a) => measure.ofRow(design.y[rows[a]], predictor, design.parameters));
  const counts = errors.map((_, a) => weights?.[a] ?? 1);
  for (const a of omitted) errors[a] = counts[a] = 0;
  const total = (term: (error: number) => number): number =>
    errors.reduce((sum, error, a) => sum + counts[a] * term(error), 0);
  const observations = total(() => 1);
  const mean = total((error) => error) / observations;
  const variance = total((error) => squared(error - mean)) / (observations - 1);
  const unit = measure.unit(design.responseScale);
  if (!Number.isFinite(unit)) throw new Refusal('The response is too large to square. Change its units.');
  return { error: mean * unit, standardError: Math.sqrt(variance / observations) * unit };
}
