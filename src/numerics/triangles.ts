import { indices, segment, uninitialised, type Indices, type Vector } from './arrays';
import { kernels } from './kernels';

/** The lanes from `first`, `count` of them. */
export interface Lanes {
  first: number;
  count: number;
}

/**
 * Many symmetric matrices, one in each lane, so that a step of Gaussian elimination serves all at once. Each entry of
 * the upper triangle is a vector of lanes. A later row may have more lanes, for matrices that part ways after the
 * earlier rows are eliminated.
 */
export class Triangles {
  readonly size: number;
  readonly values: Vector;
  private readonly rows: Indices;

  /** `lanes` has each row's count. The entries start with arbitrary contents. */
  constructor(lanes: number[]) {
    this.size = lanes.length;
    this.rows = indices(2 * lanes.length);
    let length = 0;
    lanes.forEach((count, a) => {
      this.rows.set([length, count], 2 * a);
      length += count * (lanes.length - a);
    });
    this.values = uninitialised(length);
  }

  /** Where in `values` the first lane of entry (a, b) is, for a ≤ b. */
  position(a: number, b: number): number {
    return this.rows[2 * a] + (b - a) * this.rows[2 * a + 1];
  }

  entry(a: number, b: number, { first, count }: Lanes): Vector {
    const start = this.position(a, b) + first;
    return segment(this.values, start, start + count);
  }

  /** From row `from` on, copies the first `count` lanes, a power of two, into the next `count`. */
  double(from: number, count: number): void {
    kernels.doubleLanes(this.values.byteOffset, this.rows.byteOffset, this.size, from, count);
  }

  /** From row `from` on, adds the second `count` lanes to the first. */
  fold(from: number, count: number): void {
    kernels.foldLanes(this.values.byteOffset, this.rows.byteOffset, this.size, from, count);
  }

  /**
   * Eliminates row j from the later rows, with `ridge` added to its pivot. Entry (j, j) becomes the pivot's inverse.
   * Where the pivot is below `least`, that entry becomes 0, nothing else changes, and the answer is false.
   */
  eliminate(j: number, { first, count }: Lanes, ridge: number, least: number): boolean {
    const { values, rows, size } = this;
    return kernels.eliminateRow(values.byteOffset, rows.byteOffset, size, j, first, count, ridge, least) !== 0;
  }

  /**
   * Back substitution on second moments. This holds E θθ' for the entries of θ after j, of which `eliminated` lacks the
   * last. Row j gains the moments of θⱼ = -Σ slope θ, with the slopes that the elimination of row j left there.
   */
  substitute(j: number, { first, count }: Lanes, eliminated: Triangles): void {
    const { values, rows, size } = eliminated;
    const [moments, momentRows] = [this.values.byteOffset, this.rows.byteOffset];
    kernels.substituteRow(moments, momentRows, values.byteOffset, rows.byteOffset, size, j, first, count);
  }
}
