// X at one byte an entry, as in a `Sketch`, but laid out for visiting single columns in any order. It stays in the
// processor's cache where X does not. A product with it is off by about 1% of what noise alone would make it.
import { uninitialised, vector, type Matrix, type Vector } from './arrays';
import { kernels } from './kernels';
import { columnStrips } from './products';
import { defineTask, type Workers } from './tasks';

/** Plain data, which other threads can share. */
export interface RoundedColumns {
  /** The bytes of a column, padding included. */
  stride: number;
  bytes: Vector;
  /** Per column, the value of one step. */
  steps: Vector;
}

const stripTask = defineTask(
  'rounded columns',
  ({ out: { stride, bytes, steps }, first, part }: { out: RoundedColumns; first: number; part: Matrix }) => {
    const [target, ownSteps] = [bytes.byteOffset + first * stride, steps.subarray(first).byteOffset];
    kernels.roundColumns(target, ownSteps, part.values.byteOffset, part.rows, part.columns, stride);
  },
);

export function roundColumns(x: Matrix, workers: Workers): RoundedColumns {
  const stride = 16 * Math.ceil(x.rows / 16);
  const out = { stride, bytes: uninitialised((stride * x.columns) / 8), steps: uninitialised(x.columns) };
  const strips = columnStrips(x).map((strip) => ({ out, ...strip }));
  workers.map(stripTask, strips, { cost: 4 * x.values.length });
  return out;
}

/** The products of one vector with rounded columns. */
export class RoughProducts {
  private readonly shorts: Vector;
  private step = 0;

  constructor(private readonly columns: RoundedColumns) {
    this.shorts = vector(columns.stride / 4);
  }

  setVector(v: Vector): void {
    this.step = kernels.roundToShorts(this.shorts.byteOffset, v.byteOffset, v.length);
  }

  withColumn(j: number): number {
    const { stride, bytes, steps } = this.columns;
    return this.step * steps[j] * kernels.dotBytes(bytes.byteOffset + j * stride, this.shorts.byteOffset, stride);
  }
}
