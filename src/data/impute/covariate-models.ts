// What the other features say of a gap, before the response is heard. Each model draws its parameters first, which is
// what makes an imputation proper (Rubin, 1987, Multiple Imputation for Nonresponse in Surveys).
import {
  column,
  columnsBetween,
  matrix,
  uninitialised,
  vectorOf,
  type Matrix,
  type Vector,
} from '../../numerics/arrays';
import { Cholesky, SINGULAR } from '../../numerics/cholesky';
import { log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { sum, transposeTimes } from '../../numerics/vectors';
import { columnsOf, gramOfTerms, type TermColumns, type TermMatrix } from './term-matrix';

/** Keeps collinear predictors solvable. They are standardised, so it is slight. */
const RIDGE = 1e-6;
/** The least share of a measurement's variance that is noise, where rounding would leave none. */
const LEAST_NOISE = 1e-14;

export interface CovariateProblem {
  terms: TermMatrix;
  predictors: TermColumns[];
  /** Of the rows that the parameters are drawn from. */
  weights: Vector;
  gaps: Int32Array;
  /**
   * A chain's first draw takes coefficients at their estimates. The observed rows may say nothing of some, such as that
   * of a level whose rows all have the gap, and a flat prior would give those any size.
   */
  isFirst: boolean;
}

/** The factor of the first `size` rows and columns. */
function factorise(gram: Matrix, size: number, total: number): Cholesky {
  const factor = new Cholesky(size);
  for (let j = 0; j < size; j++) {
    const diagonal = gram.values[j * gram.rows + j];
    if (!factor.append(column(gram, j), diagonal + Math.max(RIDGE * total, 100 * SINGULAR * diagonal)))
      throw new Error('A ridge regression was singular.');
  }
  return factor;
}

/** A normal linear regression with a flat prior. Gives the mean in each gap, and the noise around it. */
export function drawRegression(
  { terms: { x, intercept }, predictors, weights, gaps, isFirst }: CovariateProblem,
  { start }: TermColumns,
  random: Random,
): { means: Float64Array; sd: number } {
  const columns = columnsOf([intercept, ...predictors]);
  const size = columns.length;
  const gram = gramOfTerms(x, [intercept, ...predictors], columnsBetween(x, start, start + 1), weights);
  const total = sum(weights);
  const factor = factorise(gram, size, total);
  const coefficients = column(gram, size);
  const squares = Math.max(coefficients[size] - factor.solveLower(coefficients), LEAST_NOISE * total);
  const sd = Math.sqrt(random.inverseGamma(Math.max(total - size, 1) / 2, squares / 2));
  if (!isFirst) for (let a = 0; a < size; a++) coefficients[a] += sd * random.normal();
  factor.solveUpper(coefficients);
  const means = new Float64Array(gaps.length);
  columns.forEach((j, a) => {
    for (let g = 0; g < gaps.length; g++) means[g] += coefficients[a] * x.values[j * x.rows + gaps[g]];
  });
  return { means, sd };
}

/**
 * Linear discriminant analysis: the predictors are normal within each class, with one covariance. The Bayesian
 * bootstrap, which reweights the rows at random, stands in for a draw of the parameters. Gives each gap's log
 * probabilities of the classes, up to a constant.
 */
export function drawDiscriminant(
  { terms: { x }, predictors, gaps, ...problem }: CovariateProblem,
  classes: Int32Array,
  count: number,
  random: Random,
): Float64Array[] {
  const { rows } = x;
  const columns = columnsOf(predictors);
  const size = columns.length;
  const weights = vectorOf(problem.weights);
  const sizes = new Float64Array(count);
  for (let i = 0; i < rows; i++) {
    if (weights[i] > 0)
      sizes[classes[i]] += weights[i] = weights[i] === 1 ? random.exponential() : random.gamma(weights[i]);
  }
  const logSizes = sizes.map(log);
  if (size === 0) return Array.from(gaps, () => logSizes);

  const [means, within] = [matrix(size, count), matrix(rows, size)];
  columns.forEach((j, a) => {
    const [values, deviations] = [column(x, j), column(within, a)];
    for (let i = 0; i < rows; i++) means.values[classes[i] * size + a] += weights[i] * values[i];
    for (let c = 0; c < count; c++) means.values[c * size + a] /= sizes[c] || 1;
    for (let i = 0; i < rows; i++) deviations[i] = values[i] - means.values[classes[i] * size + a];
  });
  const total = sum(weights);
  const factor = factorise(gramOfTerms(x, [], within, weights), size, total);
  // With Σ = L L' / total, a class's log density is -total ‖L⁻¹x - L⁻¹μ‖² / 2.
  const norms = sizes.map((_, c) => factor.solveLower(column(means, c)));
  const [point, scores] = [uninitialised(size), uninitialised(count)];
  return Array.from(gaps, (i) => {
    for (let a = 0; a < size; a++) point[a] = x.values[columns[a] * rows + i];
    factor.solveLower(point);
    return transposeTimes(scores, means, point).map((score, c) => total * (score - norms[c] / 2) + logSizes[c]);
  });
}
