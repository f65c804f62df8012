// Z'WZ for Z = [X, 1, y], which is all that least squares needs of the rows.
import type { Subsample } from '../../data/cases';
import {
  asColumn,
  column,
  matrix,
  range,
  uninitialised,
  vector,
  type Matrix,
  type Vector,
} from '../../numerics/arrays';
import { gramOfRows } from '../../numerics/columns';
import { scoped } from '../../numerics/heap';
import { crossProduct } from '../../numerics/products';
import { defineTask, type Workers } from '../../numerics/tasks';
import { addScaled, multiplyElements } from '../../numerics/vectors';

interface Rows {
  x: Matrix;
  y: Vector;
  weights: Vector | null;
}

const MOST_STRIPES = 8;
const LEAST_STRIPE_ROWS = 2048;

interface Part {
  out: Matrix;
  z: Matrix[];
  cases: Subsample;
  weights: Vector | null;
}

const partTask = defineTask('products-of-rows', ({ out, z, cases, weights }: Part) =>
  scoped(() => {
    const taken = cases.weights && vector(z[0].rows);
    if (taken) cases.weights?.forEach((weight, a) => (taken[cases.rows[a]] = weight));
    gramOfRows(out, z, cases.rows, taken ?? weights);
  }),
);

/** The products over each subsample. */
export function productsOfParts({ x, y, weights }: Rows, subsamples: Subsample[], workers: Workers): Matrix[] {
  const width = x.columns + 2;
  const z = [x, asColumn(vector(x.rows, 1)), asColumn(y)];
  const parts = subsamples.map((cases) => ({
    out: matrix(width, width, uninitialised(width * width)),
    z,
    cases,
    weights,
  }));
  workers.map(partTask, parts, { cost: (x.rows * width * width) / 2 });
  return parts.map(({ out }) => out);
}

/** total += factor × each of the parts */
export function addParts(total: Matrix, factor: number, parts: Matrix[]): Matrix {
  for (const part of parts) addScaled(total.values, factor, part.values);
  return total;
}

/** Borders X'WX with the products of the intercept and the response. */
function borderGram(products: Matrix, gram: Matrix, { x, y, weights }: Rows): void {
  const p = x.columns;
  for (let j = 0; j < p; j++) column(products, j).set(column(gram, j));
  const plain = matrix(x.rows, 2);
  plain.values.fill(1).set(y, x.rows);
  const weighted = weights ? matrix(x.rows, 2) : { ...plain };
  if (weights) for (const c of [0, 1]) multiplyElements(column(weighted, c), column(plain, c), weights);
  const [side, corner] = [crossProduct(x, weighted), crossProduct(plain, weighted)];
  for (const c of [0, 1]) {
    const border = column(products, p + c);
    border.set(column(side, c));
    border.set(column(corner, c), p);
    for (let j = 0; j < p; j++) products.values[j * products.rows + p + c] = border[j];
  }
}

/** The products over all rows, starting from X'WX if that was already formed. */
export function productsOfAll(data: Rows, gram: Matrix | null, workers: Workers): Matrix {
  const { rows, columns } = data.x;
  const products = matrix(columns + 2, columns + 2);
  scoped(() => {
    if (gram) return borderGram(products, gram, data);
    const count = Math.min(MOST_STRIPES, Math.ceil(rows / LEAST_STRIPE_ROWS));
    const stripes = range(count).map((stripe) => {
      const [first, end] = [stripe, stripe + 1].map((edge) => Math.floor((edge * rows) / count));
      return {
        rows: new Int32Array(end - first).map((_, i) => first + i),
        weights: null,
      };
    });
    addParts(products, 1, productsOfParts(data, stripes, workers));
  });
  return products;
}
