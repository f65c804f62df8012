import { correlatedPairs } from '../../data/correlation/pairs';
import { blockOfColumns, type Design } from '../../data/design';
import { column, matrix, uninitialised, vectorOf, type Vector } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import type { Context, Workers } from '../../numerics/tasks';
import { dot, multiplyElements, shiftAndScale } from '../../numerics/vectors';
import { Scorer } from '../../solvers/collapsed/scorer';
import { sufficientStatistics, type Statistics } from '../../solvers/collapsed/statistics';
import { CovariateProjection } from '../../solvers/linear-model';
import { contrastStart } from '../../solvers/model-search/contrast-start';
import { withoutInterpolation } from '../../solvers/size-limit';
import { Climb, type Memory, type Move } from './climb';
import { effectsOf, hasLaplaceErrors, HUBER_CORNER, noiseScale, SLAB_VARIANCE, type Approximation } from './model';
import { residualsOf, totalWeights } from './terms';

/** With few errors inside the corner, a full Newton step would overshoot. */
const LEAST_SLOPE = 0.25;

/**
 * Huber's pseudo-values: least squares on them is a Newton step from `near` on the bound. Least squares
 * with the weights Ã would not do. It is pinned to the rows that `near` happens to fit, and sees a fraction of any gain.
 */
function pseudoValues(design: Design, near: Approximation): Float64Array {
  const { y, weights, observations } = design;
  const residuals = residualsOf(design, near.columns, effectsOf(near));
  const limit = HUBER_CORNER / Math.sqrt(near.noisePrecision);
  const inside = residuals.reduce((total, r, i) => total + (Math.abs(r) <= limit ? (weights?.[i] ?? 1) : 0), 0);
  const slope = Math.max(inside / observations, LEAST_SLOPE);
  return residuals.map((r, i) => y[i] - r + Math.max(-limit, Math.min(r, limit)) / slope);
}

/** The least-squares problem that stands in for Laplace errors. With rows set aside, the columns need centring again. */
function leastSquaresProblem(design: Design, response: Float64Array): Design {
  const weights = totalWeights(design, null);
  const roots = vectorOf(weights.map(Math.sqrt));
  const transform = (out: Vector, values: Vector): Vector => {
    shiftAndScale(out, values, -dot(values, weights) / design.observations, 1);
    multiplyElements(out, out, roots);
    return out;
  };
  const { rows, columns } = design.x;
  const y = transform(uninitialised(rows), vectorOf(response));
  if (!design.weights) return { ...design, y };
  const x = matrix(rows, columns, uninitialised(rows * columns));
  for (let j = 0; j < columns; j++) transform(column(x, j), column(design.x, j));
  return { ...design, x, y, weights: null };
}

/** A summit of the screening score, and the models one move away that score nearly as well, best first. */
export interface Summit {
  blocks: number[];
  neighbours: number[][];
}

/** The screening score is this close to the bound, in log units, for Gaussian errors; for Laplace ones, mostly so. */
const DOUBT = { gaussian: 1, laplace: 4 };
const MOST_NEIGHBOURS = 8;

/** Searches among models for those that are worth a run of the ascent. It allocates, and speaks of the design's blocks. */
export class StartSearch {
  /** The blocks that are free to enter or leave. */
  readonly candidates: Int32Array;
  readonly mostColumns: number;
  readonly holdsAll: boolean;
  private readonly statistics: Statistics;
  private readonly doubt: number;
  private readonly memory: Memory;

  /** For Laplace errors it is accurate only close to `near`, and without that it is plain least squares. */
  constructor(design: Design, near: Approximation | null, workers: Workers) {
    const response = near ? pseudoValues(design, near) : design.y;
    const { model, blocks } = new CovariateProjection(
      hasLaplaceErrors(design) ? leastSquaresProblem(design, response) : design,
    );
    this.candidates = blocks;
    this.statistics = withoutInterpolation(sufficientStatistics(model, workers, 'few'));
    this.mostColumns = this.statistics.capacity;
    this.holdsAll = this.mostColumns === model.x.columns;
    this.memory = { blockOf: blockOfColumns(model.blockStarts), similar: new Map(), promising: new Map() };
    this.doubt = hasLaplaceErrors(design) ? DOUBT.laplace : DOUBT.gaussian;
  }

  /** A model with pairs of columns that matter only together, which no climb would reach. Null if there are none. */
  modelWithContrasts(context: Context): number[] | null {
    const { statistics, candidates } = this;
    const pairs = scoped(() => correlatedPairs(statistics.products, statistics.blockStarts, context));
    const start = contrastStart(statistics, pairs, context.seed);
    return start && start.blocks.map((block) => candidates[block]).sort((a, b) => a - b);
  }

  /** Climbs from `from`, with the noise level of `near`, after growing the model to `overshoot` blocks. */
  climb(
    near: Approximation,
    from: number[],
    logPrior: (size: number) => number,
    overshoot = 0,
    mostColumns = Infinity,
  ): Summit {
    const { statistics, candidates } = this;
    // With these changes the scorer's gains are those of the bound, to first order.
    const degreesOfFreedom = Math.max(statistics.degreesOfFreedom - near.blocks.length, 1);
    const adjusted = { ...statistics, yy: statistics.yy + 2 * noiseScale(statistics, near), degreesOfFreedom };
    return scoped(() => {
      const scorer = new Scorer(
        adjusted,
        'normal',
        near.noisePrecision * SLAB_VARIANCE,
        Math.min(mostColumns, this.mostColumns),
      );
      scorer.reset(from.map((block) => candidates.indexOf(block)));
      const climb = new Climb(scorer, logPrior, this.memory);
      climb.overshoot(overshoot);
      const moves = climb.toSummit().filter(({ gain }) => gain > -this.doubt);
      const after = ({ leaving, entering }: Partial<Move>): number[] =>
        [...scorer.blocks.filter((block) => block !== leaving), ...(entering === undefined ? [] : [entering])]
          .map((block) => candidates[block])
          .sort((a, b) => a - b);
      return { blocks: after({}), neighbours: moves.slice(0, MOST_NEIGHBOURS).map(after) };
    });
  }
}
