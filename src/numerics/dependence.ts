// A column depends on others if regression on them leaves no more than a small share of its squared length. That
// remainder is the next pivot of a Cholesky factor of their cross-products.
import { range, uninitialised, type Matrix, type Vector } from './arrays';
import { Cholesky, SINGULAR } from './cholesky';
import { scoped } from './heap';

/** That share, by purpose. The more harm that a nearly dependent column would do, the larger it is. */
export const DEPENDENCE = {
  /** For least squares and for compressing rows, which should lose nothing but rounding error. */
  rounding: SINGULAR,
  /** The kept columns were regressed out row by row, and what is left of a column may be that step's error alone. */
  projected: 1e-10,
  /** Zellner's prior inverts X'X, and a chain's many updates add to the error of its factor. */
  zellner: 1e-10,
  /** What is left of the column is scaled up to unit variance, and its error with it. Half the digits survive. */
  rescaled: 1e-8,
  /** The penalised solver adds 1e-10 to its factor's diagonal, and a pivot must stand well clear of that. */
  damped: 1e-8,
  /** For what the file's author meant: a total that was rounded to a few decimals is still the sum of its parts. */
  asWritten: 1e-7,
};

/** The product of two columns, by their indices. */
export type Product = (i: number, j: number) => number;

export function entriesOf({ rows, values }: Matrix): Product {
  return (i, j) => values[j * rows + i];
}

/** Of the columns that it is offered, those that do not depend on earlier ones. It allocates. */
export class IndependentColumns {
  readonly columns: number[] = [];
  /** Of the cross-products of `columns`. */
  readonly factor: Cholesky;
  /** Of the vector last offered or projected, in the orthonormal basis that Gram and Schmidt make of `columns`. */
  readonly coordinates: Vector;

  /**
   * `share` is of each column's own squared length, unless a `squaredLength` is given. That is for columns that may
   * already have lost most of theirs to other regressions.
   */
  constructor(
    capacity: number,
    protected readonly product: Product,
    private readonly share: number = DEPENDENCE.rounding,
    private readonly squaredLength?: number,
  ) {
    this.factor = new Cholesky(capacity);
    this.coordinates = uninitialised(capacity);
  }

  /** Takes column j, unless it depends on the present ones. */
  add(j: number): boolean {
    return this.addProjected(j, this.product(j, j) - this.project((i) => this.product(i, j)));
  }

  /** The same, where j was the last to be projected, and that left so much of its squared length. */
  protected addProjected(j: number, remainder: number): boolean {
    if (!(remainder > this.share * (this.squaredLength ?? this.product(j, j)))) return false;
    const length = Math.sqrt(remainder);
    this.factor.appendSolved(this.coordinates, length);
    this.coordinates[this.columns.length] = length;
    this.columns.push(j);
    return true;
  }

  /** Projects a vector, given its product with each column, and returns the projection's squared length. */
  project(productWith: (j: number) => number): number {
    const { columns, coordinates } = this;
    for (let a = 0; a < columns.length; a++) coordinates[a] = productWith(columns[a]);
    return this.factor.solveLower(coordinates);
  }

  /** The last projection's coefficients, in the order of `columns`. They use up the `coordinates`. */
  coefficients(): Float64Array {
    return this.factor.solveUpper(this.coordinates).slice(0, this.columns.length);
  }
}

/** Gram and Schmidt's orthogonal combinations of `size` columns, each of the same squared length, as coefficients. */
export function orthogonalBasis(size: number, product: Product, squaredLength: number): Float64Array[] {
  return scoped(() => {
    const independent = new IndependentColumns(size, product, DEPENDENCE.rescaled, squaredLength);
    return range(size).flatMap((j) => {
      if (!independent.add(j)) return [];
      independent.coordinates.fill(0)[independent.columns.length - 1] = Math.sqrt(squaredLength);
      const combination = new Float64Array(size);
      independent.coefficients().forEach((value, a) => (combination[independent.columns[a]] = value));
      return [combination];
    });
  });
}
