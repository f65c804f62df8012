// The active-set Newton method. With the signs fixed the objective is smooth, and for the Gaussian lasso one step is
// exact, however correlated the columns are. A concave penalty enters through its tangent.
import { uninitialised, type Vector } from '../../numerics/arrays';
import { dot } from '../../numerics/vectors';
import type { ActiveSet } from './active-set';
import type { ColumnPenalties } from './column-penalties';
import type { Loss } from './loss';
import type { Penalty } from './penalties';
import { Secants } from './secants';
import { StepSnapshot } from './step-snapshot';
import type { WorkingSet } from './working-set';

/** Minimises loss + penalty over the columns of the working set. */
export class Newton {
  lossValue: number;
  /** The loss of the intercept alone, which is where `active` starts. */
  readonly nullLoss: number;
  private readonly secants: Secants;
  private readonly start: StepSnapshot;
  /** Minus the objective's gradient over the active set. */
  private readonly descent: Vector;
  private readonly direction: Vector;
  /** The ridge that is in the factor, and the steps that a fresher factor might have saved. */
  private factorRidge = 0;
  private wastedSteps = 0;

  constructor(
    private readonly loss: Loss,
    private readonly penalties: ColumnPenalties,
    private readonly active: ActiveSet,
    private readonly working: WorkingSet,
    private readonly tolerance: number,
  ) {
    const { length } = active.columns;
    this.secants = new Secants(active);
    this.start = new StepSnapshot(length - 1);
    [this.descent, this.direction] = [uninitialised(length), uninitialised(length)];
    this.nullLoss = this.lossValue = loss.moveTo(active);
    active.refresh();
  }

  /** Changes the penalty, and drops the columns that it bars. */
  adopt(penalty: Penalty): void {
    const { active, penalties } = this;
    penalties.penalty = penalty;
    const gone: number[] = [];
    for (let a = 1; a < active.size; a++) {
      const threshold = penalties.slope(active.columns[a], 0);
      active.signs[a] = threshold > 0 ? Math.sign(active.values[a]) : 0;
      if (threshold === Infinity || active.values[a] === 0) gone.push(a);
    }
    if (gone.length > 0) {
      active.remove(gone);
      this.lossValue = this.loss.moveTo(active);
      this.working.update();
    }
    if (active.size === 1) this.factorRidge = penalty.ridge;
    this.working.include(penalty.eased);
  }

  /** False if the steps ran out. */
  descend(mostSteps: number): boolean {
    const { active, penalties, tolerance } = this;
    for (let steps = 0; steps < mostSteps; steps++) {
      const stale = !this.loss.quadratic || penalties.penalty.ridge !== this.factorRidge;
      const error = this.measureDescent();
      const inexact = stale || penalties.penalty.concave || !active.factorised;
      // An exact model that still needs many steps is being held back by the damping.
      if (steps > (inexact ? 0 : 4)) this.secants.record(this.start, this.descent);
      // A column waits while the active ones are further from their optimum, since their next step may satisfy it.
      const entrants = this.entrants(error > tolerance ? 1.5 * error : tolerance);
      if (error <= tolerance && entrants.length === 0) return true;
      // A new factor costs about a quarter as many steps as it has columns, so it is bought once that many are lost.
      if (stale && steps > 2 && ++this.wastedSteps > (active.factorised ? active.size / 4 : 50)) this.refresh();
      if (this.admit(entrants, error <= tolerance)) this.measureDescent();
      this.step();
    }
    return false;
  }

  /** Fills `descent`, and returns the largest error in the active columns' optimality conditions. */
  private measureDescent(): number {
    const { active, penalties, working, descent } = this;
    let error = 0;
    for (let a = 0; a < active.size; a++) {
      const j = active.columns[a];
      const value = active.values[a];
      descent[a] = working.scoreOf(j) - active.signs[a] * penalties.slope(j, value) - penalties.ridge(j) * value;
      error = Math.max(error, Math.abs(descent[a]) / penalties.spreads[j]);
    }
    return error;
  }

  /** The inactive columns whose scores pass their thresholds by more than `margin`, the worst first. */
  entrants(margin: number): { column: number; excess: number }[] {
    const { working, penalties, active } = this;
    const found: { column: number; excess: number }[] = [];
    for (let a = 0; a < working.size; a++) {
      const column = working.columns[a];
      if (active.positions[column] >= 0) continue;
      const excess = (Math.abs(working.scores[a]) - penalties.slope(column, 0)) / penalties.spreads[column];
      if (excess > margin) found.push({ column, excess });
    }
    return found.length > 1 ? found.sort((a, b) => b.excess - a.excess) : found;
  }

  /** A dependent column enters only alone and when all else is `settled`, so that of two twins just one is selected. */
  private admit(entrants: { column: number }[], settled: boolean): boolean {
    const { active, penalties } = this;
    const room = active.factorised ? 8 + active.size / 2 : Infinity;
    let admitted = 0;
    for (let e = 0; e < entrants.length && e < room; e++) {
      const { column } = entrants[e];
      const sign = penalties.slope(column, 0) > 0 ? Math.sign(this.working.scoreOf(column)) : 0;
      if (active.add(column, sign, settled && e === 0)) admitted++;
    }
    return admitted > 0;
  }

  private step(): void {
    const { active, descent, direction } = this;
    this.start.mark(active, descent);
    const ceiling = this.ceiling();
    for (let a = 0; a < active.size; a++) direction[a] = descent[a];
    this.secants.toStep(direction);
    active.advance(direction, descent);
    if (!this.movesBelow(ceiling)) this.retreat(ceiling);
    this.working.update();
  }

  /** The present objective plus its rounding error, which grows with coefficients that cancel one another. */
  private ceiling(): number {
    const { values, size } = this.active;
    const objective = this.lossValue + this.penalties.total(this.active);
    const cancelling = this.loss.quadratic
      ? 1e-14 * dot(values, values, size)
      : 1e-4 * this.tolerance * Math.abs(values[0]);
    return objective + 1e-12 * (objective + this.nullLoss) + cancelling;
  }

  private movesBelow(ceiling: number): boolean {
    this.lossValue = this.loss.moveTo(this.active);
    return this.lossValue + this.penalties.total(this.active) <= ceiling;
  }

  /** Shortens a step that overshot, down to nothing if need be. */
  private retreat(ceiling: number): void {
    const { active } = this;
    const goPartWay = this.start.segmentTo(active);
    let share = 1;
    do {
      share = share > 1e-15 ? share / 4 : 0;
      goPartWay(share);
    } while (!this.movesBelow(ceiling) && share > 0);
    if (active.factorised || share < 0.01) this.secants.forget();
    if (active.factorised) this.wastedSteps += active.size / 8;
  }

  private refresh(): void {
    this.active.refresh();
    this.secants.forget();
    this.factorRidge = this.penalties.penalty.ridge;
    this.wastedSteps = 0;
  }
}
