import { keptColumns, type Design } from '../../../data/design';
import { column, indices, uninitialised, vector, type Indices, type Vector } from '../../../numerics/arrays';
import { Cholesky } from '../../../numerics/cholesky';
import { squared } from '../../../numerics/elementary';
import { addColumns, addScaled, columnDot, multiplyElements, shiftAndScale, sum } from '../../../numerics/vectors';
import type { Point } from './point';

/** The prior variance of an adjustment covariate's coefficient: vague, yet proper if the covariate separates the classes. */
const COVARIATE_VARIANCE = 100;

/**
 * The columns in the model, their prior, and a metric A = X'WX + prior precision in which the posterior is roughly round.
 * Position 0 is the intercept; then come the adjustment covariates; then the blocks. The metric's row weights W and its
 * variance are fixed after the warm-up, so it depends on the model alone, as the moves that use it require.
 */
export class ActiveDesign {
  /** `columns[a]` is at position a + 1. */
  readonly columns: Indices;
  readonly metric: Cholesky;
  /** The positions that are in every model. */
  readonly fixed: number;
  /** The slab's variance. */
  variance = 1;
  private readonly rowWeights: Vector;
  private readonly weighted: Vector;
  private readonly scratch: Vector;
  private metricVariance = 1;

  constructor(
    readonly design: Design,
    readonly capacity: number,
  ) {
    const kept = keptColumns(design);
    this.fixed = 1 + kept.length;
    this.columns = indices(capacity);
    this.columns.set(kept);
    this.metric = new Cholesky(capacity);
    this.rowWeights = vector(design.x.rows);
    this.weighted = uninitialised(design.x.rows);
    this.scratch = uninitialised(capacity);
  }

  /** The number of positions. */
  get size(): number {
    return this.metric.size;
  }

  precision(position: number, variance: number = this.variance): number {
    if (position >= this.fixed) return 1 / variance;
    return position === 0 ? 0 : 1 / COVARIATE_VARIANCE;
  }

  /** The log prior density of the first `size` coefficients, less its constant. */
  logPrior(coefficients: Vector, size: number = this.size): number {
    let squares = 0;
    for (let a = 1; a < size; a++) squares += this.precision(a) * squared(coefficients[a]);
    return -squares / 2;
  }

  /** out = X'v over the first `size` positions. */
  transposeTimes(out: Vector, v: Vector, size: number = this.size): void {
    out[0] = sum(v);
    for (let a = 1; a < size; a++) out[a] = columnDot(this.design.x, this.columns[a - 1], v);
  }

  /** out = base + factor × X coefficients */
  addTimes(out: Vector, base: Vector, factor: number, coefficients: Vector): void {
    const { scratch, size } = this;
    shiftAndScale(out, base, factor * coefficients[0], 1);
    for (let a = 1; a < size; a++) scratch[a - 1] = coefficients[a];
    addColumns(out, factor, this.design.x, this.columns, scratch, size - 1);
  }

  /** out = base - WX coefficients */
  subtractWeighted(out: Vector, base: Vector, coefficients: Vector): void {
    this.addTimes(out, out.fill(0), -1, coefficients);
    multiplyElements(out, out, this.rowWeights);
    addScaled(out, 1, base);
  }

  /** The gradient of the log posterior in the model's coefficients. */
  gradient(out: Vector, { score, coefficients }: Point): Vector {
    this.transposeTimes(out, score);
    for (let a = 1; a < this.size; a++) out[a] -= this.precision(a) * coefficients[a];
    return out;
  }

  /** Places column j at `position`, past the model's end, and writes the metric's column for it up to the diagonal. */
  border(out: Vector, j: number, position: number): void {
    this.columns[position - 1] = j;
    multiplyElements(this.weighted, this.rowWeights, column(this.design.x, j));
    this.transposeTimes(out, this.weighted, position + 1);
    out[position] += this.precision(position, this.metricVariance);
  }

  /** Adds column j, given its `border`, which is overwritten. */
  append(j: number, border: Vector): void {
    const { metric, size } = this;
    this.columns[size - 1] = j;
    const diagonal = border[size];
    // The prior's part of the diagonal is a lower bound on the pivot, whatever rounding has done.
    const pivot = Math.max(diagonal - metric.solveLower(border), this.precision(size, this.metricVariance));
    metric.appendSolved(border, Math.sqrt(pivot));
  }

  remove(position: number, count: number): void {
    this.columns.copyWithin(position - 1, position - 1 + count, this.size - 1);
    for (let a = position + count - 1; a >= position; a--) this.metric.remove(a);
  }

  setMetric(rowWeights: ArrayLike<number>, variance: number): void {
    const size = Math.max(this.size, this.fixed);
    this.rowWeights.set(rowWeights);
    this.metricVariance = variance;
    this.metric.size = 0;
    this.metric.appendSolved(this.scratch, Math.sqrt(sum(this.rowWeights) + 1e-12));
    for (let position = 1; position < size; position++) {
      this.border(this.scratch, this.columns[position - 1], position);
      this.append(this.columns[position - 1], this.scratch);
    }
  }
}
