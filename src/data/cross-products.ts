import { column, matrix, segment, uninitialised, vectorOf, type Matrix } from '../numerics/arrays';
import { scoped } from '../numerics/heap';
import { gram } from '../numerics/products';
import { addScaled, multiplyElements } from '../numerics/vectors';
import type { Design } from './design';

const ROWS_AT_ONCE = 2048;

/** X'WX for the listed columns. */
export function crossProductsOf(design: Design, columns: ArrayLike<number>): Matrix {
  const { x, weights } = design;
  const size = columns.length;
  const products = matrix(size, size);
  for (let b = 0; design.gram && b < size; b++) {
    const source = column(design.gram, columns[b]);
    for (let a = 0; a < size; a++) products.values[b * size + a] = source[columns[a]];
  }
  for (let start = 0; !design.gram && start < x.rows; start += ROWS_AT_ONCE) {
    const end = Math.min(x.rows, start + ROWS_AT_ONCE);
    scoped(() => {
      const part = matrix(end - start, size, uninitialised((end - start) * size));
      const roots = weights && vectorOf(segment(weights, start, end).map(Math.sqrt));
      for (let a = 0; a < size; a++) {
        column(part, a).set(segment(column(x, columns[a]), start, end));
        if (roots) multiplyElements(column(part, a), column(part, a), roots);
      }
      addScaled(products.values, 1, gram(part).values);
    });
  }
  return products;
}
