import { blockOfColumns, type Design } from '../../data/design';
import { column, matrix, uninitialised, vectorOf, type Vector } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import type { Workers } from '../../numerics/tasks';
import { dot, multiplyElements, shiftAndScale, sum } from '../../numerics/vectors';
import { Scorer } from '../../solvers/collapsed/scorer';
import { sufficientStatistics, type Statistics } from '../../solvers/collapsed/statistics';
import { Reduction } from '../../solvers/linear-model';
import { withoutInterpolation } from '../../solvers/size-limit';
import { Climb, type Memory, type Move } from './climb';
import { NOISE_SCALE, SLAB_VARIANCE, type Approximation } from './model';
import { totalWeights } from './terms';

/** The Gaussian problem that Algorithm 3 solves while Ã is held: every column centred, and scaled, by those weights. */
function reweighted(design: Design, rowWeights: Float64Array): Design {
  const weights = totalWeights(design, rowWeights);
  const [roots, total] = [vectorOf(weights.map(Math.sqrt)), sum(weights)];
  const transform = (out: Vector, values: Vector): Vector => {
    shiftAndScale(out, values, -dot(values, weights) / total, 1);
    multiplyElements(out, out, roots);
    return out;
  };
  const { rows, columns } = design.x;
  const x = matrix(rows, columns, uninitialised(rows * columns));
  for (let j = 0; j < columns; j++) transform(column(x, j), column(design.x, j));
  return { ...design, x, y: transform(uninitialised(rows), design.y), weights: null, gram: null };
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
export class Screen {
  /** The blocks that are free to enter or leave. */
  readonly candidates: Int32Array;
  readonly mostColumns: number;
  readonly holdsAll: boolean;
  private readonly statistics: Statistics;
  private readonly doubt: number;
  private readonly memory: Memory;

  constructor(design: Design, rowWeights: Float64Array | null, workers: Workers) {
    const { model, blocks } = new Reduction(rowWeights ? reweighted(design, rowWeights) : design);
    this.candidates = blocks;
    this.statistics = withoutInterpolation(sufficientStatistics(model, workers, 'few'));
    this.mostColumns = this.statistics.capacity;
    this.holdsAll = this.mostColumns === model.x.columns;
    this.memory = { blockOf: blockOfColumns(model.blockStarts), similar: new Map(), promising: new Map() };
    this.doubt = rowWeights ? DOUBT.laplace : DOUBT.gaussian;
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
    const adjusted = { ...statistics, yy: statistics.yy + 2 * NOISE_SCALE, degreesOfFreedom };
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
