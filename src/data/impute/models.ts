// The conditional models of chained equations. Each draws its parameters before it draws the missing values, which
// is what makes an imputation proper (Rubin, Multiple Imputation for Nonresponse in Surveys).
import { column, matrix, uninitialised, vector, vectorOf, type Matrix, type Vector } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { exp, log } from '../../numerics/elementary';
import { gram } from '../../numerics/products';
import type { Random } from '../../numerics/random';
import { addColumn, dot, multiplyElements, sum, times, transposeTimes } from '../../numerics/vectors';

/** Keeps collinear predictors solvable. They are standardised, so it is slight. */
const RIDGE = 1e-6;

export interface Problem {
  /** Complete, and about standardised. */
  predictors: Matrix;
  /** Row weights, with 0 in the rows to impute. */
  weights: Vector;
  gaps: Int32Array;
}

function scaleRows(x: Matrix, weights: Vector): Matrix {
  const roots = vectorOf(weights.map(Math.sqrt));
  for (let j = 0; j < x.columns; j++) multiplyElements(column(x, j), column(x, j), roots);
  return x;
}

function factorise(x: Matrix, total: number): Cholesky {
  const factor = Cholesky.of(gram(x), RIDGE * total);
  if (!factor) throw new Error('A ridge regression was singular.');
  return factor;
}

/** Draws from the posterior predictive distribution of a normal linear regression with a flat prior. */
export function drawNumbers({ predictors, weights, gaps }: Problem, target: Vector, random: Random): Float64Array {
  const { rows } = predictors;
  const x = matrix(rows, predictors.columns + 1, vector(rows * (predictors.columns + 1), 1));
  x.values.set(predictors.values);
  const weighted = scaleRows({ ...x, values: vectorOf(x.values) }, weights);
  const residual = scaleRows(matrix(rows, 1, vectorOf(target)), weights).values;
  const observed = sum(weights);
  const factor = factorise(weighted, observed);
  const coefficients = factor.solve(transposeTimes(uninitialised(x.columns), weighted, residual));
  coefficients.forEach((value, j) => addColumn(residual, -value, weighted, j));

  const sigma = Math.sqrt(random.inverseGamma(Math.max(observed - x.columns, 1) / 2, dot(residual, residual) / 2));
  const noise = factor.solveUpper(vectorOf(coefficients.map(() => sigma * random.normal())));
  const means = times(
    residual,
    x,
    coefficients.map((value, j) => value + noise[j]),
  );
  return Float64Array.from(gaps, (i) => means[i] + sigma * random.normal());
}

/**
 * Draws classes by linear discriminant analysis: the predictors are normal within each class, with one covariance.
 * The Bayesian bootstrap, which reweights the rows at random, stands in for a draw of the parameters.
 */
export function drawClasses(problem: Problem, classes: Int32Array, count: number, random: Random): Int32Array {
  const { predictors, gaps } = problem;
  const { rows, columns } = predictors;
  const weights = vectorOf(problem.weights.map((weight) => (weight > 0 ? random.gamma(weight) : 0)));
  const sizes = new Float64Array(count);
  const means = matrix(columns, count);
  const within = matrix(rows, columns);
  for (let i = 0; i < rows; i++) sizes[classes[i]] += weights[i];
  for (let j = 0; j < columns; j++) {
    const [values, deviations] = [column(predictors, j), column(within, j)];
    for (let i = 0; i < rows; i++)
      means.values[classes[i] * columns + j] += (weights[i] * values[i]) / (sizes[classes[i]] || 1);
    for (let i = 0; i < rows; i++) deviations[i] = values[i] - means.values[classes[i] * columns + j];
  }
  const total = sum(weights);
  const factor = factorise(scaleRows(within, weights), total);
  // With Σ = L L' / total, a class's log density is -total ‖L⁻¹x - L⁻¹μ‖² / 2.
  const norms = sizes.map((_, c) => factor.solveLower(column(means, c)));
  const [point, scores] = [uninitialised(columns), uninitialised(count)];
  return gaps.map((i) => {
    for (let j = 0; j < columns; j++) point[j] = predictors.values[j * rows + i];
    factor.solveLower(point);
    const logOdds = transposeTimes(scores, means, point).map(
      (score, c) => total * (score - norms[c] / 2) + log(sizes[c]),
    );
    const top = Math.max(...logOdds);
    return random.categorical(logOdds.map((value) => exp(value - top)));
  });
}
