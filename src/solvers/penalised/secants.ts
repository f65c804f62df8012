import { uninitialised, type Vector } from '../../numerics/arrays';
import { addScaled, dot } from '../../numerics/vectors';
import type { ActiveSet } from './active-set';
import type { StepSnapshot } from './step-snapshot';

const REMEMBERED = 8;

/** One step, and the rise of the gradient over it, in the order of the active columns. */
class Secant {
  readonly step: Vector;
  readonly rise: Vector;
  /** step'rise */
  bend = NaN;
  /** The multiple of `rise` that the first of the two loops took out. */
  share = NaN;

  constructor(length: number) {
    this.step = uninitialised(length);
    this.rise = uninitialised(length);
  }
}

/**
 * Limited-memory BFGS on top of the active set's curvature. It makes up for what that leaves out (the drift of a
 * likelihood's weights, a changed ridge, a concave penalty), so that the factor need seldom be formed again.
 */
export class Secants {
  private secants: Secant[] = [];
  private readonly spare: Secant[];
  private readonly scratch: Vector;
  /** The active set that the secants describe. Its columns are listed only where it has no factor. */
  private version = -1;
  private columns: Int32Array | null = null;
  /** Lengthens the steps while the objective curves downwards, and fits a mere diagonal to the true curvature. */
  private stretch = 1;

  constructor(private readonly active: ActiveSet) {
    const { length } = active.columns;
    this.spare = Array.from({ length: REMEMBERED + 1 }, () => new Secant(length));
    this.scratch = uninitialised(length);
  }

  forget(): void {
    this.discard();
    if (this.active.factorised) this.stretch = 1;
  }

  /** Learns from the step that led from `start` to the present coefficients, where minus the gradient is `descent`. */
  record(start: StepSnapshot, descent: Vector): void {
    const { active, scratch } = this;
    const { positions, values, size, factorised } = active;
    this.followColumns();
    if (factorised && start.version !== active.version) return;
    const secant = this.spare[this.spare.length - 1];
    const { step, rise } = secant;
    for (let b = 0; b < start.size; b++) {
      const a = positions[start.columns[b]];
      if (a < 0) continue;
      step[a] = values[a] - start.values[b];
      rise[a] = start.descent[b] - descent[a];
    }
    secant.bend = dot(step, rise, size);
    if (!(secant.bend > 0)) {
      if (factorised) this.stretch = Math.min(2 * this.stretch, 1e6);
      return this.discard();
    }
    this.stretch = 1;
    if (!factorised) {
      scratch.set(rise.subarray(0, size));
      active.divide(scratch);
      this.stretch = secant.bend / dot(rise, scratch, size);
    }
    this.spare.pop();
    if (this.secants.push(secant) > REMEMBERED) this.spare.push(...this.secants.splice(0, 1));
  }

  /** Turns minus the gradient into a step, in place, by Nocedal's two loops. */
  toStep(v: Vector): void {
    this.followColumns();
    const { secants, stretch, active } = this;
    const { size } = active;
    for (let s = secants.length - 1; s >= 0; s--) {
      const secant = secants[s];
      secant.share = dot(secant.step, v, size) / secant.bend;
      addScaled(v, -secant.share, secant.rise, size);
    }
    active.divide(v);
    if (stretch !== 1) for (let a = 0; a < size; a++) v[a] *= stretch;
    for (let s = 0; s < secants.length; s++) {
      const { step, rise, bend, share } = secants[s];
      addScaled(v, share - dot(rise, v, size) / bend, step, size);
    }
  }

  private discard(): void {
    while (this.secants.length > 0) this.spare.push(this.secants.pop() as Secant);
  }

  /** When the columns change, a factor is the better guide; beside a mere diagonal, old secants are still worth having. */
  private followColumns(): void {
    const { active, columns } = this;
    if (this.version === active.version) return;
    if (active.factorised || !columns) this.forget();
    else {
      for (const secant of this.secants) {
        this.reorder(secant.step, columns);
        this.reorder(secant.rise, columns);
        secant.bend = dot(secant.step, secant.rise, active.size);
      }
      if (this.secants.some(({ bend }) => !(bend > 0))) this.discard();
    }
    this.version = active.version;
    this.columns = active.factorised ? null : active.columns.slice(0, active.size);
  }

  private reorder(v: Vector, from: Int32Array): void {
    const { positions, size } = this.active;
    const moved = this.scratch.fill(0, 0, size);
    for (let b = 0; b < from.length; b++) if (positions[from[b]] >= 0) moved[positions[from[b]]] = v[b];
    v.set(moved.subarray(0, size));
  }
}
