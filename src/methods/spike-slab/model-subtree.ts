// The models of a subtree agree on the fixed blocks, and take every subset of the free ones. They are worked out side by
// side, a lane each. A free block doubles the lanes, and its columns are eliminated from [X y]'[X y] in the new half.
// The way back folds the halves together, and gathers the posterior moments. Both touch only the later columns, of
// which few are left by the time that the lanes are many, so a model costs O(1) on average.
// The numbered equations are those of docs/methods/spike-slab-enumeration.md.
import { columnsOfBlocks } from '../../data/design';
import { range, segment, uninitialised, vector, type Vector } from '../../numerics/arrays';
import { DEPENDENCE } from '../../numerics/dependence';
import { exp, log, log1p, pow, squared } from '../../numerics/elementary';
import { greatest } from '../../numerics/extremes';
import { Triangles, type Lanes } from '../../numerics/triangles';
import {
  addScaled,
  exponentials,
  logarithms,
  multiplyElements,
  raiseTo,
  shiftAndScale,
  sum,
} from '../../numerics/vectors';
import type { ModelPrior } from '../../solvers/collapsed/model-prior';
import type { Slab } from '../../solvers/collapsed/slab';
import { RESIDUAL_FLOOR, type Statistics } from '../../solvers/collapsed/statistics';

/** A term this far below the largest, in logs, is lost to rounding in their sum. */
const NEGLIGIBLE = 42;

/** What all the subtrees share. */
export interface Enumeration {
  statistics: Statistics;
  /** A normal slab has a single scale here. */
  slab: Slab;
  prior: ModelPrior;
  /** Bit i of a subtree's number says whether fixed block i is in its models. */
  fixedBlocks: number;
}

/** Sums over models, each weighted by prior × Bayes factor. */
export interface Sums {
  weight: number;
  inclusion: Float64Array;
  mean: Float64Array;
  meanSquare: Float64Array;
}

/** A block's turn. Its columns are the rows from `start` up to `end`, and `lanes` are the models that have it. */
interface Step {
  block: number;
  start: number;
  end: number;
  lanes: Lanes;
}

const part = (values: Vector, { first, count }: Lanes): Vector => segment(values, first, first + count);

/** The order in which blocks enter a model: the widest first, while the lanes are few. */
export function orderOfEntry({ blockStarts }: Statistics): number[] {
  const width = (block: number): number => blockStarts[block + 1] - blockStarts[block];
  return range(blockStarts.length - 1).sort((a, b) => width(b) - width(a));
}

function stepsOf({ statistics, fixedBlocks }: Enumeration): Step[] {
  const { blockStarts } = statistics;
  let end = 0;
  return orderOfEntry(statistics).map((block, turn) => {
    const start = end;
    end += blockStarts[block + 1] - blockStarts[block];
    const count = pow(2, Math.max(turn - fixedBlocks, 0));
    return { block, start, end, lanes: { first: turn < fixedBlocks ? 0 : count, count } };
  });
}

export class ModelSubtree {
  /** The weights of the subtree last weighed are in units of exp(`logUnit`). */
  logUnit = -Infinity;
  private readonly fixed: Step[];
  private readonly free: Step[];
  /** The fixed blocks that are in the subtree last weighed. */
  private present: Step[] = [];
  /** The model's column for each row. The response has the row after them. */
  private readonly columns: number[];
  private readonly all: Lanes;
  /** The cross-products, after regression on the columns that a lane has taken so far. */
  private readonly products: Triangles;
  /** M = Σ weight × E θθ', where θ is the coefficients, then minus the shrinkage, then 1. */
  private readonly moments: Triangles;
  /** Per lane: its weight, and N = weight × E (shrinkage σ²). */
  private readonly weights: Vector;
  private readonly noise: Vector;
  /** Per lane: its free columns and blocks. */
  private readonly sizes: Vector;
  private readonly counts: Uint8Array;
  /** Per lane: the part of the log weight that is the same at every scale. */
  private readonly logBases: Vector;
  private readonly logPriors: Float64Array;
  private readonly terms: Vector;
  private readonly unexplained: Vector;

  constructor(private readonly enumeration: Enumeration) {
    const { statistics, prior, fixedBlocks } = enumeration;
    const steps = stepsOf(enumeration);
    [this.fixed, this.free] = [steps.slice(0, fixedBlocks), steps.slice(fixedBlocks)];
    this.columns = columnsOfBlocks(
      statistics.blockStarts,
      steps.map(({ block }) => block),
    );
    const count = pow(2, this.free.length);
    this.all = { first: 0, count };
    const lanes = steps.flatMap(({ start, end, lanes }) => range(end - start).map(() => lanes.first + lanes.count));
    this.products = new Triangles([...lanes, count]);
    this.moments = new Triangles([...lanes, count, count]);
    this.weights = this.moments.entry(lanes.length + 1, lanes.length + 1, this.all);
    [this.noise, this.logBases, this.terms, this.unexplained] = range(4).map(() => uninitialised(count));
    [this.sizes, this.counts] = [vector(count), new Uint8Array(count)];
    for (const { start, end, lanes } of this.free) {
      for (let lane = 0; lane < lanes.count; lane++) {
        this.sizes[lanes.first + lane] = this.sizes[lane] + end - start;
        this.counts[lanes.first + lane] = this.counts[lane] + 1;
      }
    }
    this.logPriors = new Float64Array(prior.length + 1);
    prior.forEach((logOdds, k) => (this.logPriors[k + 1] = this.logPriors[k] + logOdds));
  }

  /** Weighs the models of the subtree with this number, and returns the log of their total. */
  weigh(number: number): number {
    this.present = this.fixed.filter((_, bit) => number & (1 << bit));
    this.loadProducts();
    this.logBases[0] = 0;
    for (const step of this.present) this.enter(step);
    for (const step of this.free) {
      this.products.double(step.start, step.lanes.count);
      this.logBases.copyWithin(step.lanes.first, 0, step.lanes.count);
      this.enter(step);
    }
    const fixedSize = this.present.reduce((size, { start, end }) => size + end - start, 0);
    this.addPriors(fixedSize);
    this.moments.values.fill(0);
    this.noise.fill(0);
    this.logUnit = -Infinity;
    this.enumeration.slab.scales.forEach((_, i) => this.addScale(i, fixedSize));
    return this.logUnit + log(sum(this.weights));
  }

  /** Of the subtree last weighed, whose weights it uses up. */
  sums(): Sums {
    const { moments, columns, noise, weights } = this;
    const inclusion = new Float64Array(this.enumeration.prior.length);
    for (const step of [...this.present, ...this.free].reverse()) {
      const { block, start, end, lanes } = step;
      inclusion[block] = sum(part(weights, lanes));
      for (let j = end - 1; j >= start; j--) {
        // The last term of (8), and then (7) and the rest of (8).
        multiplyElements(moments.entry(j, j, lanes), part(noise, lanes), this.products.entry(j, j, lanes));
        moments.substitute(j, lanes, this.products);
      }
      if (this.present.includes(step)) continue;
      moments.fold(start, lanes.count);
      addScaled(noise, 1, part(noise, lanes), lanes.count);
    }
    const [mean, meanSquare] = [new Float64Array(columns.length), new Float64Array(columns.length)];
    columns.forEach((column, j) => {
      mean[column] = moments.values[moments.position(j, columns.length + 1)];
      meanSquare[column] = moments.values[moments.position(j, j)];
    });
    return { weight: weights[0], inclusion, mean, meanSquare };
  }

  /** The models at these rising shares of the cumulative weight of the subtree last weighed, with a bit for each block. */
  modelsAt(shares: number[]): number[] {
    const { weights } = this;
    const total = sum(weights);
    const last = weights.findLastIndex((weight) => weight > 0);
    let [lane, reached] = [0, weights[0]];
    return shares.map((share) => {
      while (reached <= share * total && lane < last) reached += weights[++lane];
      let mask = 0;
      for (const { block } of this.present) mask |= 1 << block;
      for (const { block, lanes } of this.free) if (lane & lanes.count) mask |= 1 << block;
      return mask;
    });
  }

  private loadProducts(): void {
    const { products, columns } = this;
    const { xy, yy, products: whole } = this.enumeration.statistics;
    const width = columns.length;
    for (let a = 0; a < width; a++) {
      for (let b = a; b < width; b++) {
        products.values[products.position(a, b)] = whole.stored.values[columns[a] * width + columns[b]];
      }
      products.values[products.position(a, width)] = xy[columns[a]];
    }
    products.values[products.position(width, width)] = yy;
  }

  /** (5): adds a block to the models in its lanes. Those that it cannot enter lose their weight. */
  private enter({ start, end, lanes }: Step): void {
    const { products, logBases, terms } = this;
    const { slab, statistics } = this.enumeration;
    for (let j = start; j < end; j++) {
      if (slab.kind === 'normal') {
        products.eliminate(j, lanes, 1 / slab.scales[0], 0);
        logarithms(part(terms, lanes), products.entry(j, j, lanes), 0.5);
        addScaled(part(logBases, lanes), 1, part(terms, lanes));
      } else if (!products.eliminate(j, lanes, 0, DEPENDENCE.zellner * statistics.observations)) {
        products.entry(j, j, lanes).forEach((inverse, i) => inverse === 0 && (logBases[lanes.first + i] = -Infinity));
      }
    }
  }

  private addPriors(fixedSize: number): void {
    const { logBases, logPriors, sizes, counts } = this;
    const room = this.enumeration.statistics.capacity - fixedSize;
    for (let lane = 0, fixedCount = this.present.length; lane < counts.length; lane++) {
      logBases[lane] += sizes[lane] > room ? -Infinity : logPriors[fixedCount + counts[lane]];
    }
  }

  /** Adds each model's term for the slab's scale i. */
  private addScale(i: number, fixedSize: number): void {
    const { terms, unexplained, moments, noise, all } = this;
    const { slab, statistics } = this.enumeration;
    const { yy, degreesOfFreedom } = statistics;
    const [scale, response] = [slab.scales[i], this.columns.length];
    const isNormal = slab.kind === 'normal';
    const shrinkage = isNormal ? 1 : scale / (1 + scale);
    const logCost = (isNormal ? log(scale) : log1p(scale)) / 2;
    // (2)
    shiftAndScale(unexplained, this.products.entry(response, response, all), isNormal ? 0 : yy / scale, shrinkage / yy);
    raiseTo(unexplained, RESIDUAL_FLOOR);
    // (4)
    logarithms(terms, unexplained, -degreesOfFreedom / 2);
    addScaled(terms, 1, this.logBases);
    addScaled(terms, -logCost, this.sizes);
    const logShared = slab.logPrior[i] - fixedSize * logCost;
    const largest = logShared + greatest(terms);
    if (largest <= this.logUnit - NEGLIGIBLE) return;
    if (largest > this.logUnit) this.raiseUnit(largest);

    // (9)
    exponentials(terms, terms, logShared - this.logUnit);
    addScaled(this.weights, 1, terms);
    addScaled(moments.entry(response, response + 1, all), -shrinkage, terms);
    addScaled(moments.entry(response, response, all), squared(shrinkage), terms);
    multiplyElements(terms, terms, unexplained);
    // With two degrees of freedom or fewer σ² has no mean, and its typical size stands in.
    addScaled(noise, (shrinkage * yy) / Math.max(degreesOfFreedom - 2, 1), terms);
  }

  private raiseUnit(logUnit: number): void {
    const { values } = this.moments;
    const gathered = segment(values, this.moments.position(this.columns.length, this.columns.length), values.length);
    if (this.logUnit > -Infinity) {
      for (const sums of [gathered, this.noise]) shiftAndScale(sums, sums, 0, exp(this.logUnit - logUnit));
    }
    this.logUnit = logUnit;
  }
}
