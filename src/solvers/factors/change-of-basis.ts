import { blockOfColumns, type Design, type Labels } from '../../data/design';
import { column, columnsBetween, matrix, range, uninitialised, type Matrix } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { times } from '../../numerics/vectors';
import type { Estimate } from '../estimate';
import type { Draw, Posterior } from '../posterior';
import type { Bases } from './bases';

interface Sparse<Values> {
  columns: Int32Array;
  values: Values;
}

function transposed({ rows, columns, values }: Matrix): Matrix {
  const out = matrix(columns, rows, uninitialised(values.length));
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) out.values[i * columns + j] = values[j * rows + i];
  return out;
}

/** A design with some blocks' columns replaced by combinations of them, and the way back. It copies X, if it must. */
export class ChangeOfBasis {
  readonly design: Design;
  private readonly blockOf: Int32Array;
  /** Scratch: a coefficient for each of the original columns, and which blocks have been written. */
  private readonly sums: Float64Array;
  private readonly seen: Uint8Array;

  constructor(
    private readonly original: Design,
    private readonly bases: Bases,
  ) {
    this.design = bases.size > 0 ? this.changed() : original;
    this.blockOf = blockOfColumns(this.design.blockStarts);
    this.sums = new Float64Array(original.x.columns);
    this.seen = new Uint8Array(original.kept.length);
  }

  /** The changed design's names, for a method that reports on its coefficients. */
  relabel(labels: Labels): Labels {
    const { blockStarts } = this.design;
    const variables = Array.from(this.blockOf, (block, j) =>
      this.bases.has(block)
        ? `${labels.blocks[block]}, contrast ${j - blockStarts[block] + 1}`
        : labels.variables[this.original.blockStarts[block] + j - blockStarts[block]],
    );
    return { ...labels, variables };
  }

  restoreEstimate<Point extends Estimate>(estimate: Point): Point {
    if (this.bases.size === 0) return estimate;
    const columns = this.columnsFor(estimate.columns);
    return { ...estimate, columns, values: this.valuesFor(estimate, columns, new Float64Array(columns.length)) };
  }

  restorePosterior(posterior: Posterior): Posterior {
    if (this.bases.size === 0) return posterior;
    const { ess, meanGiven } = posterior;
    const draws = this.restoreDraws(posterior.draws);
    const all = Int32Array.from(this.blockOf.keys());
    const mean = this.restoreEstimate({ intercept: 0, columns: all, values: posterior.mean }).values;
    const variance = this.sumOfVariances(posterior.sd.map(squared));
    // A method gives no covariances, so the draws say by what factor they change each sum of variances.
    const drawn = varianceOfDraws(draws, mean.length);
    const drawnApart = this.sumOfVariances(varianceOfDraws(posterior.draws, all.length));
    const blocks = blockOfColumns(this.original.blockStarts);
    const factor = (j: number): number =>
      this.bases.has(blocks[j]) && drawnApart[j] > 0 ? drawn[j] / drawnApart[j] : 1;
    return {
      ...posterior,
      draws,
      mean,
      sd: variance.map((value, j) => Math.sqrt(value * factor(j))),
      ess: ess && this.perOriginalColumn(ess, (values) => Math.min(...values)),
      meanGiven: meanGiven && ((given) => this.restoreEstimate(meanGiven(given))),
    };
  }

  private changed(): Design {
    const { original, bases } = this;
    const blockStarts = new Int32Array(original.blockStarts.length);
    original.kept.forEach((_, block) => {
      const width = bases.get(block)?.length ?? original.blockStarts[block + 1] - original.blockStarts[block];
      blockStarts[block + 1] = blockStarts[block] + width;
    });
    const width = blockStarts[original.kept.length];
    const empty = (rows: number): Matrix => matrix(rows, width, uninitialised(rows * width));
    const combine = (source: Matrix, out: Matrix = empty(source.rows)): Matrix => {
      original.kept.forEach((_, block) => {
        const own = columnsBetween(source, original.blockStarts[block], original.blockStarts[block + 1]);
        const basis = bases.get(block);
        if (basis) basis.forEach((combination, k) => times(column(out, blockStarts[block] + k), own, combination));
        else out.values.set(own.values, blockStarts[block] * source.rows);
      });
      return out;
    };
    const gram = original.gram && empty(width);
    scoped(() => original.gram && gram && combine(transposed(combine(original.gram)), gram));
    // The new columns have no units in the file.
    const [center, scale] = [new Float64Array(width), new Float64Array(width).fill(1)];
    return { ...original, x: combine(original.x), gram, blockStarts, center, scale, baselines: new Map() };
  }

  /** For each original column, the variance that it would have were the changed ones uncorrelated. */
  private sumOfVariances(variances: Float64Array): Float64Array {
    return this.perOriginalColumn(variances, (values, loadings) =>
      loadings.reduce((total, loading, k) => total + squared(loading) * values[k], 0),
    );
  }

  private perOriginalColumn(
    values: Float64Array,
    combine: (ofBlock: Float64Array, loadings: number[]) => number,
  ): Float64Array {
    const { original, design } = this;
    return Float64Array.from(blockOfColumns(original.blockStarts), (block, j) => {
      const [start, place] = [design.blockStarts[block], j - original.blockStarts[block]];
      const loadings = this.bases.get(block)?.map((combination) => combination[place]);
      return loadings ? combine(values.subarray(start, start + loadings.length), loadings) : values[start + place];
    });
  }

  /** Draws that share their list of columns go on sharing one. */
  private restoreDraws(draws: Draw[]): Draw[] {
    let columns: Int32Array = new Int32Array(0);
    return draws.map((draw, d) => {
      if (draw.columns !== draws[d - 1]?.columns) columns = this.columnsFor(draw.columns);
      return { ...draw, columns, values: this.valuesFor(draw, columns, new Float32Array(columns.length)) };
    });
  }

  /** All the original columns of a changed block that has any of these. */
  private columnsFor(changed: Int32Array): Int32Array {
    const { blockStarts } = this.original;
    const columns: number[] = [];
    for (const k of changed) {
      const block = this.blockOf[k];
      if (!this.bases.has(block)) columns.push(blockStarts[block] + k - this.design.blockStarts[block]);
      else if (!this.seen[block])
        columns.push(...range(blockStarts[block + 1] - blockStarts[block]).map((a) => blockStarts[block] + a));
      this.seen[block] = 1;
    }
    for (const k of changed) this.seen[this.blockOf[k]] = 0;
    return Int32Array.from(columns);
  }

  private valuesFor<Values extends Float32Array | Float64Array>(
    changed: Sparse<ArrayLike<number>>,
    columns: Int32Array,
    out: Values,
  ): Values {
    const { sums } = this;
    for (let a = 0; a < changed.columns.length; a++) {
      const block = this.blockOf[changed.columns[a]];
      const [start, place] = [this.original.blockStarts[block], changed.columns[a] - this.design.blockStarts[block]];
      const combination = this.bases.get(block)?.[place];
      const value = changed.values[a];
      if (combination) for (let i = 0; i < combination.length; i++) sums[start + i] += value * combination[i];
      else sums[start + place] = value;
    }
    for (let a = 0; a < columns.length; a++) {
      out[a] = sums[columns[a]];
      sums[columns[a]] = 0;
    }
    return out;
  }
}

/** Per column, zeros included. */
function varianceOfDraws(draws: Draw[], width: number): Float64Array {
  const [counts, means, squares] = range(3).map(() => new Float64Array(width));
  for (const { columns, values } of draws) {
    for (let a = 0; a < columns.length; a++) {
      const j = columns[a];
      const change = values[a] - means[j];
      means[j] += change / ++counts[j];
      squares[j] += change * (values[a] - means[j]);
    }
  }
  return counts.map((count, j) => (squares[j] + count * (1 - count / draws.length) * squared(means[j])) / draws.length);
}
