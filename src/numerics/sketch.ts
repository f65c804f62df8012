// Finding the few columns with a large |x'v| is most of the work of a sparse fit on wide data. A copy of X at one byte
// an entry does it with an eighth of the memory traffic, and its known rounding error means that none is ever missed.
import { indices, range, uninitialised, vector, type Indices, type Matrix, type Vector } from './arrays';
import { kernels } from './kernels';
import { defineTask, type Workers } from './tasks';

/** Plain data, which other threads can share. assembly/sketch.ts gives the layout. */
export interface Sketch {
  rows: number;
  columns: number;
  bytes: Vector;
  measures: Vector;
}

const BLOCK = 16;
const STRIPS = 8;

const blocksOf = (columns: number): number => Math.ceil(columns / BLOCK);

const stripTask = defineTask('sketch', ({ sketch, x, strip }: { sketch: Sketch; x: Matrix; strip: number }) => {
  const { rows, columns, bytes, measures } = sketch;
  const edge = (index: number): number => Math.min(BLOCK * Math.floor((index * blocksOf(columns)) / STRIPS), columns);
  kernels.sketchColumns(bytes.byteOffset, measures.byteOffset, x.values.byteOffset, rows, edge(strip), edge(strip + 1));
});

export function sketchOf(x: Matrix, workers: Workers): Sketch {
  const { rows, columns } = x;
  const bytes = uninitialised((2 * Math.ceil(rows / 2) * BLOCK * blocksOf(columns)) / 8);
  const sketch = { rows, columns, bytes, measures: uninitialised(3 * columns) };
  const strips = range(STRIPS).map((strip) => ({ sketch, x, strip }));
  workers.map(stripTask, strips, { cost: 4 * rows * columns });
  return sketch;
}

/** Screens a slowly changing vector again and again, passing over the columns that its movement cannot have lifted. */
export class SafeScreening {
  private readonly found: Indices;
  private readonly steps: Vector;
  private readonly limits: Vector;
  private readonly previous: Vector;
  private readonly scratch: Vector;

  /** A column whose factor is 0 or infinite is never listed. */
  constructor(
    private readonly sketch: Sketch,
    factors: Vector,
  ) {
    const { rows, columns, measures } = sketch;
    this.found = indices(columns);
    this.steps = vector((BLOCK * blocksOf(columns)) / 2);
    this.limits = vector(3 * blocksOf(columns));
    this.previous = vector(rows);
    this.scratch = vector(BLOCK / 2 + Math.ceil((rows + 1) / 4));
    kernels.scaleMeasures(
      this.steps.byteOffset,
      this.limits.byteOffset,
      measures.byteOffset,
      factors.byteOffset,
      columns,
    );
  }

  /** Every column with |xⱼ'v| > limit × factorⱼ, and most above `near` times that. Valid until the next call. */
  columnsAbove(v: Vector, limit: number, near: number): Int32Array {
    const { rows, columns, bytes, measures } = this.sketch;
    const count = kernels.screenColumns(
      this.found.byteOffset,
      bytes.byteOffset,
      measures.byteOffset,
      rows,
      columns,
      this.steps.byteOffset,
      this.limits.byteOffset,
      v.byteOffset,
      this.previous.byteOffset,
      this.scratch.byteOffset,
      limit,
      near,
    );
    return this.found.subarray(0, count);
  }
}
