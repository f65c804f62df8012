import { indices, uninitialised, type Indices, type Vector } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { DEPENDENCE } from '../../numerics/dependence';
import type { Coefficients, Loss } from './loss';

/**
 * This share is added to the diagonal of the curvature. Along a direction that leaves the fit unchanged, a step is then
 * huge but finite, and ends where another coefficient reaches zero: a dependent column swaps with that one.
 */
const DAMPING = 1e-10;
const LEAST_CURVATURE = 1e-14;

/**
 * The coefficients that are free to move, each held to one sign, with a Cholesky factor of their curvature that is
 * updated as they come and go. Past the factor's capacity, which takes a ridge, only the diagonal is kept.
 */
export class ActiveSet implements Coefficients {
  size = 0;
  /** Counts the changes of membership. */
  version = 0;
  readonly columns: Indices;
  readonly values: Vector;
  /** 0 where the penalty has no corner at zero, so that either sign will do. */
  readonly signs: Vector;
  /** Each column's position, or -1. */
  readonly positions: Int32Array;
  private readonly diagonal: Vector;
  private readonly products: Vector;
  private readonly factor: Cholesky;
  factorised = true;

  constructor(
    private readonly loss: Loss,
    width: number,
    capacity: number,
    private readonly ridgeOf: (column: number) => number,
  ) {
    this.columns = indices(width + 1);
    [this.values, this.signs, this.diagonal] = [0, 1, 2].map(() => uninitialised(width + 1));
    this.positions = new Int32Array(width + 1).fill(-1);
    this.products = uninitialised(capacity);
    this.factor = new Cholesky(capacity);
  }

  valueOf(column: number): number {
    return this.positions[column] < 0 ? 0 : this.values[this.positions[column]];
  }

  /** Adds a column at zero. False, and no change, if it depends on the others and that is not allowed. */
  add(column: number, sign: number, allowDependent: boolean): boolean {
    if (this.size === this.factor.capacity) this.factorised = false;
    if (!this.extendCurvature(column, this.size, allowDependent)) return false;
    this.columns[this.size] = column;
    this.values[this.size] = 0;
    this.signs[this.size] = sign;
    this.positions[column] = this.size++;
    this.version++;
    return true;
  }

  /** Drops the entries at these ascending positions, and from a `companion` that is in the same order. */
  remove(gone: number[], companion?: Vector): void {
    if (gone.length === 0) return;
    const { columns, values, signs, diagonal, positions } = this;
    if (this.factorised) for (let g = gone.length - 1; g >= 0; g--) this.factor.remove(gone[g]);
    let to = gone[0];
    for (let from = to, g = 0; from < this.size; from++) {
      if (g < gone.length && from === gone[g]) {
        positions[columns[from]] = -1;
        g++;
        continue;
      }
      columns[to] = columns[from];
      values[to] = values[from];
      signs[to] = signs[from];
      diagonal[to] = diagonal[from];
      if (companion) companion[to] = companion[from];
      positions[columns[to]] = to++;
    }
    this.size = to;
    this.version++;
  }

  /** Forms the curvature afresh at the present coefficients. */
  refresh(): void {
    this.loss.refreshCurvature();
    this.factor.size = 0;
    this.factorised = this.size <= this.factor.capacity;
    for (let a = 0; a < this.size; a++) this.extendCurvature(this.columns[a], a, true);
  }

  /** v ← curvature⁻¹ v */
  divide(v: Vector): void {
    if (this.factorised) this.factor.solve(v);
    else for (let a = 0; a < this.size; a++) v[a] /= this.diagonal[a];
  }

  /**
   * Moves along `direction` without changing a sign. Where a coefficient reaches zero it leaves, and the rest turn
   * towards the minimum of the quadratic model without it. `descent` is minus the gradient. Both are overwritten.
   */
  advance(direction: Vector, descent: Vector): void {
    if (!this.factorised) return this.advanceAndClip(direction);
    const { values, signs } = this;
    for (;;) {
      let length = 1;
      let blocking: number[] = [];
      for (let a = 0; a < this.size; a++) {
        if (signs[a] * (values[a] + direction[a]) >= 0) continue;
        const reach = Math.max(-values[a] / direction[a], 0);
        if (reach < length) [length, blocking] = [reach, [a]];
        else if (reach === length) blocking.push(a);
      }
      for (let a = 0; a < this.size; a++) values[a] += length * direction[a];
      if (blocking.length === 0) return;
      this.remove(blocking, descent);
      for (let a = 0; a < this.size; a++) direction[a] = descent[a] *= 1 - length;
      this.factor.solve(direction);
    }
  }

  /** Under a diagonal model the coordinates are independent, so all that would cross zero can leave at once. */
  private advanceAndClip(direction: Vector): void {
    const gone: number[] = [];
    for (let a = 0; a < this.size; a++) if (this.signs[a] * (this.values[a] += direction[a]) < 0) gone.push(a);
    this.remove(gone);
  }

  private extendCurvature(column: number, position: number, allowDependent: boolean): boolean {
    const earlier = { columns: this.columns, size: this.factorised ? position : 0 };
    const own = this.loss.curvatures(this.products, earlier, column) + this.ridgeOf(column) + LEAST_CURVATURE;
    this.diagonal[position] = own;
    if (!this.factorised) return true;
    const pivot = Math.max(own - this.factor.solveLower(this.products), 0);
    if (pivot < DEPENDENCE.damped * own && !allowDependent) return false;
    this.factor.appendSolved(this.products, Math.sqrt(pivot + DAMPING * own));
    return true;
  }
}
