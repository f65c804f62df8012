// Least squares on a growing set of a design's columns.
import { column, uninitialised, vectorOf, type Matrix, type Vector } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { squared } from '../../numerics/elementary';
import { addColumn, multiplyElements, transposeTimes, weightedDot } from '../../numerics/vectors';
import type { StandardPredictors } from '../design';

/** A column is a combination of others if they leave less than this share of its variance, as rounding would. */
const DEPENDENT = 1e-7;

export class Span {
  readonly columns: number[] = [];
  private readonly factor: Cholesky;
  private readonly solved: Vector;

  constructor(
    private readonly predictors: StandardPredictors,
    capacity: number,
  ) {
    this.factor = new Cholesky(capacity);
    this.solved = uninitialised(capacity);
  }

  /** False, and no change, if column j is a combination of the present ones. */
  add(j: number): boolean {
    const { x, weights, gram, observations } = this.predictors;
    const unexplained = this.unexplained((i) =>
      gram ? gram.values[j * gram.rows + i] : weightedDot(column(x, i), column(x, j), weights),
    );
    if (unexplained < DEPENDENT) return false;
    this.factor.appendSolved(this.solved, Math.sqrt(unexplained * (observations - 1)));
    this.columns.push(j);
    return true;
  }

  /** Regresses a standardised target, given its product with each column. Returns the share of its variance that is left. */
  unexplained(productWith: (j: number) => number): number {
    this.columns.forEach((j, a) => (this.solved[a] = productWith(j)));
    return 1 - this.factor.solveLower(this.solved) / (this.predictors.observations - 1);
  }

  /** The coefficients of the last regression, in the order of `columns`. Ask once. */
  coefficients(): Float64Array {
    return this.factor.solveUpper(this.solved).slice(0, this.columns.length);
  }

  /** The columns that the last regression cannot do without: each explains more than this share of the variance. */
  essential(share: number): number[] {
    const least = share * (this.predictors.observations - 1);
    const coefficients = this.coefficients();
    const matters = (a: number): boolean =>
      squared(coefficients[a]) > share && squared(coefficients[a]) / this.factor.inverseDiagonal(a) > least;
    return this.columns.filter((_, a) => matters(a)).sort((a, b) => a - b);
  }
}

/** out = X'Wv */
export function weightedProducts(out: Vector, x: Matrix, weights: Vector | null, v: Vector): Vector {
  if (!weights) return transposeTimes(out, x, v);
  const weighted = uninitialised(v.length);
  multiplyElements(weighted, v, weights);
  return transposeTimes(out, x, weighted);
}

/**
 * Orthogonal matching pursuit on a standardised target. Each step costs a pass over the matrix, so it goes on only
 * while the best column explains at least `worthwhile` of what is left, and until `enough` is left.
 */
export function pursue(
  predictors: StandardPredictors,
  target: Vector,
  steps: number,
  worthwhile: number,
  enough: number,
): Span {
  const { x, weights, observations } = predictors;
  const span = new Span(predictors, steps);
  const [residual, products] = [vectorOf(target), uninitialised(x.columns)];
  for (let left = 1; span.columns.length < steps && left > enough;) {
    weightedProducts(products, x, weights, residual);
    const best = products.reduce((top, product, j) => (Math.abs(product) > Math.abs(products[top]) ? j : top), 0);
    if (squared(products[best] / (observations - 1)) < worthwhile * left || !span.add(best)) break;
    left = span.unexplained((j) => weightedDot(column(x, j), target, weights));
    residual.set(target);
    span.coefficients().forEach((coefficient, a) => addColumn(residual, -coefficient, x, span.columns[a]));
  }
  return span;
}
