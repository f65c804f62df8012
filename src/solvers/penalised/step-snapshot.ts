import { indices, uninitialised, type Indices, type Vector } from '../../numerics/arrays';
import type { ActiveSet } from './active-set';

/** The active set as it was when the last step began, with minus the gradient there. */
export class StepSnapshot {
  size = 0;
  version = -1;
  readonly columns: Indices;
  readonly values: Vector;
  readonly descent: Vector;
  private readonly signs: Vector;

  constructor(width: number) {
    this.columns = indices(width + 1);
    this.values = uninitialised(width + 1);
    this.descent = uninitialised(width + 1);
    this.signs = uninitialised(width + 1);
  }

  mark(active: ActiveSet, descent: Vector): void {
    this.size = active.size;
    this.version = active.version;
    for (let a = 0; a < active.size; a++) {
      this.columns[a] = active.columns[a];
      this.values[a] = active.values[a];
      this.signs[a] = active.signs[a];
      this.descent[a] = descent[a];
    }
  }

  /** Brings back the columns that the step dropped. The result puts the coefficients at a share of the step. */
  segmentTo(active: ActiveSet): (share: number) => void {
    const { values, signs } = this;
    const columns = this.columns.subarray(0, this.size);
    const moves = Float64Array.from(columns, (j, b) => active.valueOf(j) - values[b]);
    columns.forEach((j, b) => active.positions[j] < 0 && active.add(j, signs[b], true));
    // A step that overflowed must still be undone in full.
    return (share) =>
      columns.forEach((j, b) => (active.values[active.positions[j]] = values[b] + (share && share * moves[b])));
  }
}
