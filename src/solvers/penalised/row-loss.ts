import type { Likelihood, ParameterValues } from '../../families/family';
import { familyOf } from '../../families/list';
import { column, vector, vectorOf, type Matrix, type Vector } from '../../numerics/arrays';
import { addListedColumns, columnDots, columnVariances } from '../../numerics/columns';
import type { Derivatives } from '../../numerics/likelihood';
import { SafeScreening, type Sketch } from '../../numerics/sketch';
import { addScaled, columnDot, dot, multiplyElements, shiftAndScale, sum } from '../../numerics/vectors';
import type { Coefficients, ColumnList, Loss, Screener } from './loss';
import type { RowSample } from './sample';

/** The loss of any family, from the rows themselves. */
export class RowLoss implements Loss {
  readonly quadratic: boolean;
  private readonly x: Matrix;
  private readonly y: Vector;
  private readonly sketch: Sketch;
  /** The weights, scaled to sum to one. */
  private readonly shares: Vector;
  /** Absent for least squares. */
  private readonly likelihood: Likelihood | undefined;
  private readonly parameters: ParameterValues;
  private readonly saturated: number;
  private readonly predictor: Vector;
  private readonly derivatives: Derivatives;
  /** Each row's curvature at the last refresh. */
  private readonly frozen: Vector;
  private readonly scratch: Vector;

  constructor(sample: RowSample) {
    const { x, y, weights, observations } = sample;
    this.sketch = sample.sketch;
    this.x = x;
    this.y = y;
    this.shares = vector(x.rows);
    shiftAndScale(this.shares, weights, 0, 1 / observations);
    this.likelihood = familyOf(sample).likelihood?.({ y, weights: this.shares });
    this.parameters = sample.parameters;
    this.quadratic = !this.likelihood;
    this.saturated = this.likelihood?.saturated(this.parameters) ?? 0;
    this.predictor = vector(x.rows);
    this.derivatives = { score: vector(x.rows), curvature: vectorOf(this.shares) };
    this.frozen = vectorOf(this.shares);
    this.scratch = vector(x.rows);
  }

  variances(): Vector {
    return columnVariances(this.x, this.shares);
  }

  moveTo({ columns, values, size }: Coefficients): number {
    const { likelihood, predictor, derivatives, scratch: residual } = this;
    addListedColumns(predictor.fill(values[0]), this.x, columns, values, 1, size);
    if (likelihood) return Math.max(this.saturated - likelihood.at(predictor, this.parameters, derivatives), 0);
    shiftAndScale(residual, predictor, 0, -1);
    addScaled(residual, 1, this.y);
    multiplyElements(derivatives.score, residual, this.shares);
    return dot(derivatives.score, residual) / 2;
  }

  scores(out: Vector, list: ColumnList, first: number): void {
    this.productsWith(this.derivatives.score, out, list, first);
  }

  curvatures(out: Vector, list: ColumnList, j: number): number {
    if (j === this.x.columns) return sum(this.frozen);
    multiplyElements(this.scratch, column(this.x, j), this.frozen);
    this.productsWith(this.scratch, out, list, 0);
    return columnDot(this.x, j, this.scratch);
  }

  refreshCurvature(): void {
    shiftAndScale(this.frozen, this.derivatives.curvature, 0, 1);
  }

  screener(factors: Vector): Screener {
    const screen = new SafeScreening(this.sketch, factors);
    return (limit, near) => screen.columnsAbove(this.derivatives.score, limit, near);
  }

  private productsWith(v: Vector, out: Vector, { columns, size }: ColumnList, first: number): void {
    if (first === 0 && size > 0) out[0] = sum(v);
    if (size > 1) columnDots(out, this.x, columns, v, Math.max(first, 1), size);
  }
}
