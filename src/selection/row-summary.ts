import type { Design } from '../data/design';
import { column, matrix, uninitialised, vectorOf, type Matrix, type Vector } from '../numerics/arrays';
import { Cholesky } from '../numerics/cholesky';
import type { Estimate } from '../solvers/estimate';
import { isLeastSquares } from '../solvers/penalised/sample';
import { rowInformation } from './fitted';

/** Few weighted rows over which a loss between two fits sums to what it does over the whole design. */
export interface RowSummary {
  x: Matrix;
  weights: Vector | null;
}

const SAMPLED_ROWS = 2000;
/** Lets a singular X'WX be factorised, and changes a loss by a part in ten billion. */
const RIDGE = 1e-10;

/** R with R'R = X'WX, so that ‖Rb‖ is ‖Xb‖ exactly, in as many rows as there are columns. */
function squareRoot(gram: Matrix, observations: number): RowSummary | null {
  const factor = Cholesky.of(gram, RIDGE * observations);
  if (!factor) return null;
  const x = matrix(gram.rows, gram.rows);
  for (let j = 0; j < x.columns; j++) for (let i = 0; i <= j; i++) x.values[j * x.rows + i] = factor.entry(j, i);
  return { x, weights: null };
}

/**
 * How much each row can add to a loss: its weight, its information, and how extreme its values are. Fourth
 * powers make sure that the few rows of a rare level are sampled. A quarter is spread evenly, to bound the weights.
 */
function rowImportance(design: Design, mean: Estimate): Float64Array {
  const { x, weights } = design;
  const extremity = new Float64Array(x.rows);
  for (let j = 0; j < x.columns; j++) {
    const values = column(x, j);
    for (let i = 0; i < values.length; i++) extremity[i] += values[i] * values[i] * values[i] * values[i];
  }
  const information = rowInformation(design, mean);
  const importance = extremity.map((sum, i) => Math.sqrt(sum) * information[i] * (weights?.[i] ?? 1));
  const total = importance.reduce((sum, value) => sum + value);
  return importance.map((value) => (total > 0 ? (0.75 * value) / total + 0.25 / x.rows : 1 / x.rows));
}

/** A systematic sample in proportion to importance, weighted so that sums over it are unbiased. */
function sampleRows(design: Design, mean: Estimate): RowSummary {
  const rows: number[] = [];
  const weights: number[] = [];
  let owed = 0.5;
  rowImportance(design, mean).forEach((share, i) => {
    const chance = Math.min(1, SAMPLED_ROWS * share);
    if ((owed += chance) < 1) return;
    owed--;
    rows.push(i);
    weights.push((design.weights?.[i] ?? 1) / chance);
  });
  const x = matrix(rows.length, design.x.columns, uninitialised(rows.length * design.x.columns));
  for (let j = 0; j < x.columns; j++) {
    const [source, target] = [column(design.x, j), column(x, j)];
    for (let i = 0; i < rows.length; i++) target[i] = source[rows[i]];
  }
  return { x, weights: vectorOf(weights) };
}

/** Exact for a continuous response with a Gram matrix, and for up to 4,000 rows. `mean` is the posterior mean. */
export function summariseRows(design: Design, mean: Estimate): RowSummary {
  const { x, weights, gram, observations } = design;
  const root = gram && isLeastSquares(design) && x.columns < x.rows ? squareRoot(gram, observations) : null;
  return root ?? (x.rows > 2 * SAMPLED_ROWS ? sampleRows(design, mean) : { x, weights });
}
