import { columnsBetween, matrix, range, type Matrix } from './arrays';
import { kernels } from './kernels';
import { defineTask, type Workers } from './tasks';

// A block of this many rows and columns stays in the second-level cache while the other operand streams past it.
const BLOCK_ROWS = 512;
const BLOCK_COLUMNS = 64;

/** Rows `start` up to, but without, `end`. */
export interface RowRange {
  start: number;
  end: number;
}

interface Strip {
  out: Matrix;
  a: Matrix;
  b: Matrix;
  rows: RowRange;
  /** The strip is these rows of `out`, which are columns of `a`. */
  first: number;
  count: number;
  symmetric: boolean;
}

function addStrip({ out, a, b, rows, first, count, symmetric }: Strip): void {
  const skipped = symmetric ? first : 0;
  const target = out.values.byteOffset + 8 * (skipped * out.rows + first);
  for (let row = rows.start; row < rows.end; row += BLOCK_ROWS) {
    const left = a.values.byteOffset + 8 * (first * a.rows + row);
    const right = b.values.byteOffset + 8 * (skipped * b.rows + row);
    const length = Math.min(BLOCK_ROWS, rows.end - row);
    kernels.addCrossProduct(
      target,
      out.rows,
      left,
      a.rows,
      count,
      right,
      b.rows,
      b.columns - skipped,
      length,
      +symmetric,
    );
  }
}

const stripTask = defineTask('cross-product', addStrip);

export interface ProductOptions {
  /** Sums over these rows alone. */
  rows?: RowRange;
  /** Shares the work between threads, which changes no bit of the answer. */
  workers?: Workers;
}

/** A'B */
export function crossProduct(a: Matrix, b: Matrix, options: ProductOptions = {}): Matrix {
  const { rows = { start: 0, end: a.rows }, workers } = options;
  const out = matrix(a.columns, b.columns);
  const symmetric = a === b;
  const width = a.columns > 4 * BLOCK_COLUMNS ? BLOCK_COLUMNS : BLOCK_COLUMNS / 2;
  const strips: Strip[] = [];
  for (let first = 0; first < a.columns; first += width) {
    strips.push({ out, a, b, rows, first, count: Math.min(width, a.columns - first), symmetric });
  }
  const cost = ((rows.end - rows.start) * a.columns * b.columns) / (symmetric ? 2 : 1);
  if (workers) workers.map(stripTask, strips, { cost });
  else strips.forEach(addStrip);
  if (symmetric) kernels.mirrorUpper(out.values.byteOffset, out.rows);
  return out;
}

const COLUMNS_IN_A_STRIP = 2048;

/** Views that cover a matrix, each narrow enough that its products with a few vectors take little room. */
export function columnStrips(x: Matrix): { first: number; part: Matrix }[] {
  return range(Math.ceil(x.columns / COLUMNS_IN_A_STRIP))
    .map((strip) => strip * COLUMNS_IN_A_STRIP)
    .map((first) => ({ first, part: columnsBetween(x, first, Math.min(first + COLUMNS_IN_A_STRIP, x.columns)) }));
}

/** X'X */
export function gram(x: Matrix, options?: ProductOptions): Matrix {
  return crossProduct(x, x, options);
}
