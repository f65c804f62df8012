import { column, range, uninitialised, vectorOf, type Matrix, type Vector } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { addColumns, shiftAndScale } from '../../numerics/vectors';
import type { Coefficients, ColumnList, Loss, Screener } from './loss';

/** Least squares from the products Z'WZ of Z = [X, 1, y], at a cost that does not depend on the number of rows. */
export class GramLoss implements Loss {
  readonly quadratic = true;
  private readonly width: number;
  private readonly withResponse: Vector;
  /** Z'W (y - fitted) / n */
  private readonly withResidual: Vector;

  constructor(
    private readonly products: Matrix,
    private readonly observations: number,
  ) {
    this.width = products.columns - 2;
    this.withResponse = column(products, this.width + 1);
    this.withResidual = uninitialised(products.rows);
  }

  variances(): Vector {
    return vectorOf(range(this.width).map((j) => this.moment(j, j) - squared(this.moment(j, this.width))));
  }

  moveTo({ columns, values, size }: Coefficients): number {
    const { withResidual, observations } = this;
    shiftAndScale(withResidual, this.withResponse, 0, 1 / observations);
    addColumns(withResidual, -1 / observations, this.products, columns, values, size);
    let meanSquare = withResidual[this.width + 1];
    for (let a = 0; a < size; a++) meanSquare -= values[a] * withResidual[columns[a]];
    return Math.max(meanSquare, 0) / 2;
  }

  scores(out: Vector, { columns, size }: ColumnList, first: number): void {
    for (let a = first; a < size; a++) out[a] = this.withResidual[columns[a]];
  }

  curvatures(out: Vector, { columns, size }: ColumnList, j: number): number {
    for (let a = 0; a < size; a++) out[a] = this.moment(columns[a], j);
    return this.moment(j, j);
  }

  refreshCurvature(): void {}

  screener(factors: Vector): Screener {
    return (limit, near) => {
      const found: number[] = [];
      for (let j = 0; j < this.width; j++)
        if (Math.abs(this.withResidual[j]) > near * limit * factors[j]) found.push(j);
      return found;
    };
  }

  private moment(i: number, j: number): number {
    return this.products.values[j * this.products.rows + i] / this.observations;
  }
}
