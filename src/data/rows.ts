import { column, matrix, uninitialised } from '../numerics/arrays';
import { columnsOfBlocks, standardise, type Design } from './design';

/** A linear predictor on a design's standardised scale. */
interface Coefficients {
  intercept: number;
  columns: Int32Array;
  values: Float64Array;
}

export interface Restriction {
  /** Standardised afresh. Its centres and scales still lead to the file's units. */
  design: Design;
  /** The whole design's index for each of the columns, and blocks, that remain. */
  columns: Int32Array;
  blocks: Int32Array;
  /** The same linear predictor in the whole design's columns and scale, where it can score the other rows. */
  restore(estimate: Coefficients): Coefficients;
}

/** A sum of columns that varies by less than this share of its terms is constant but for rounding. */
const ROUNDING = 1e-10;

function varies(values: Float64Array, rows: ArrayLike<number>): boolean {
  for (let i = 1; i < rows.length; i++) if (values[rows[i]] !== values[rows[0]]) return true;
  return false;
}

/** Whether the sum of these columns, in the file's units, varies. A baseline level's does not if it has no row. */
function sumVaries({ x, scale }: Design, columns: number[], rows: ArrayLike<number>): boolean {
  const termsAt = (i: number): number[] => columns.map((j) => scale[j] * x.values[j * x.rows + rows[i]]);
  const first = termsAt(0);
  for (let i = 1; i < rows.length; i++) {
    const changes = termsAt(i).map((term, a) => term - first[a]);
    const size = changes.reduce((total, change) => total + Math.abs(change), 0);
    if (Math.abs(changes.reduce((total, change) => total + change, 0)) > ROUNDING * size) return true;
  }
  return false;
}

/** The columns of a block that these rows can tell apart, and its baselines among them, by the whole design's indices. */
function restrictBlock(whole: Design, block: number, rows: ArrayLike<number>): { columns: number[]; sums: number[][] } {
  const columns = columnsOfBlocks(whole.blockStarts, [block]).filter((j) => varies(column(whole.x, j), rows));
  const given = whole.baselines.get(block);
  if (!given) return { columns, sums: [] };
  // A baseline that is left with one column is that column, and needs no other.
  const all = given.map((sum) => sum.filter((j) => columns.includes(j)));
  const distinct = [...new Map(all.filter(({ length }) => length > 1).map((sum) => [sum.join(), sum])).values()];
  const sums = distinct.filter((sum) => sumVaries(whole, sum, rows));
  const lostBaseline = distinct.some((sum) => sum.length === columns.length && !sums.includes(sum));
  // Every level that is left then has a column, which suits a prior or a penalty. But without either the columns
  // cannot all be estimated, and two levels need only one. There the first level becomes the baseline.
  if (!lostBaseline || !(whole.kept[block] || columns.length === 2)) return { columns, sums };
  const rest = columns.slice(1);
  return { columns: rest, sums: rest.length > 1 ? [rest] : [] };
}

/**
 * The design of some rows alone, without the columns that are constant there. `weights`, one for each of those rows,
 * replace their own. It allocates in the current arena.
 */
export function restrictRows(whole: Design, rows: ArrayLike<number>, weights: Float64Array | null = null): Restriction {
  const columns: number[] = [];
  const blocks: number[] = [];
  const starts = [0];
  const baselines: Design['baselines'] = new Map();
  for (let block = 0; block < whole.kept.length; block++) {
    const { columns: own, sums } = restrictBlock(whole, block, rows);
    if (own.length === 0) continue;
    const placeOf = (j: number): number => columns.length + own.indexOf(j);
    if (sums.length > 0)
      baselines.set(
        blocks.length,
        sums.map((sum) => sum.map(placeOf)),
      );
    blocks.push(block);
    starts.push(columns.push(...own));
  }
  const x = matrix(rows.length, columns.length, uninitialised(rows.length * columns.length));
  columns.forEach((j, a) => {
    const [out, values] = [column(x, a), column(whole.x, j)];
    for (let i = 0; i < out.length; i++) out[i] = values[rows[i]];
  });
  const pick = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
  const part = standardise({
    family: whole.family,
    x,
    y: pick(whole.y),
    weights: weights ?? (whole.weights && pick(whole.weights)),
    blockStarts: Int32Array.from(starts),
    kept: Uint8Array.from(blocks, (block) => whole.kept[block]),
    baselines,
  });
  return {
    design: inFileUnits(part, whole, columns),
    columns: Int32Array.from(columns),
    blocks: Int32Array.from(blocks),
    restore: (estimate) => restore(estimate, part, columns),
  };
}

function inFileUnits(part: Design, whole: Design, columns: number[]): Design {
  return {
    ...part,
    center: part.center.map((center, a) => whole.center[columns[a]] + center * whole.scale[columns[a]]),
    scale: part.scale.map((scale, a) => scale * whole.scale[columns[a]]),
    responseCenter: whole.responseCenter + part.responseCenter * whole.responseScale,
    responseScale: part.responseScale * whole.responseScale,
  };
}

function restore(estimate: Coefficients, part: Design, columns: number[]): Coefficients {
  const values = estimate.values.map((value, a) => (value * part.responseScale) / part.scale[estimate.columns[a]]);
  const offset = values.reduce((total, value, a) => total + value * part.center[estimate.columns[a]], 0);
  return {
    intercept: part.responseCenter + estimate.intercept * part.responseScale - offset,
    columns: estimate.columns.map((j) => columns[j]),
    values,
  };
}
