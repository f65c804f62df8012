// Least squares on a growing set of a design's columns.
import { column, uninitialised, vectorOf, type Matrix, type Vector } from '../../numerics/arrays';
import { DEPENDENCE, entriesOf, IndependentColumns, type Product } from '../../numerics/dependence';
import { squared } from '../../numerics/elementary';
import { addColumn, multiplyElements, transposeTimes, weightedDot } from '../../numerics/vectors';
import type { StandardPredictors } from '../design';

/** Every column is standardised, so its own squared length is known without a pass over the rows. */
export class Span extends IndependentColumns {
  private readonly squares: number;

  constructor({ x, weights, gram, observations }: StandardPredictors, capacity: number) {
    const product: Product = gram ? entriesOf(gram) : (i, j) => weightedDot(column(x, i), column(x, j), weights);
    super(capacity, product, DEPENDENCE.asWritten, observations - 1);
    this.squares = observations - 1;
  }

  override add(j: number): boolean {
    return this.addProjected(j, this.unexplained((i) => this.product(i, j)) * this.squares);
  }

  /** Regresses a standardised target, given its product with each column. Returns the share of its variance that is left. */
  unexplained(productWith: (j: number) => number): number {
    return 1 - this.project(productWith) / this.squares;
  }

  /** The columns that the last regression cannot do without: each explains more than this share of the variance. */
  essential(share: number): number[] {
    const least = share * this.squares;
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
