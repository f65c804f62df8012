// Algorithm 2: the starting w and the ρ at which the ascent reaches the highest bound.
import { columnsOfBlocks, type Design } from '../../data/design';
import type { Warning } from '../../model/warning';
import { pow } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import type { Context } from '../../numerics/tasks';
import { sizeLimitWarning } from '../../solvers/size-limit';
import { ascend } from './ascent';
import { bestLogitRho, LOGIT_GRID, logModelPrior, type Approximation } from './model';
import { StartSearch } from './start-search';

/** τ⁽⁰⁾ */
export const FIRST_PRECISION = 1000;
const LEAST_IMPROVEMENT = 1e-4;
/** Backward elimination from all p blocks costs p⁴. */
const MOST_BLOCKS_TO_ELIMINATE = 250;
/** The path ends where a model has this many more blocks than the chosen one. */
const PATH_REACH = 40;

export const selectedBlocks = (q: Approximation): number[] => q.blocks.filter((_, b) => q.inclusion[b] >= 0.5);

const higher = (a: Approximation, b: Approximation): Approximation => (b.bound > a.bound + LEAST_IMPROVEMENT ? b : a);

/** Along logit ρ, sparsest first. */
export interface ApproximationPath {
  fits: Approximation[];
  chosen: Approximation;
}

export class PriorTuning {
  private readonly screen: StartSearch;
  private readonly tried = new Map<string, Approximation>();

  constructor(
    private readonly design: Design,
    private readonly context: Context,
  ) {
    this.screen = new StartSearch(design, null, context.workers);
  }

  /** The path through the best model, on which a better one may yet turn up. */
  tunedPath(best: Approximation = this.best()): ApproximationPath {
    const { fits, chosen } = this.pathThrough(best);
    return { fits, chosen: fits.reduce(higher, chosen) };
  }

  /** Says so if the search could not have made this model any larger. */
  sizeWarnings(q: Approximation): Warning[] {
    const { holdsAll, mostColumns } = this.screen;
    const size = columnsOfBlocks(this.design.blockStarts, selectedBlocks(q)).length;
    return !holdsAll && size === mostColumns ? [sizeLimitWarning(size)] : [];
  }

  /**
   * The paper's one start, the empty model, can stick on a correlated stand-in. So it is followed by climbs from any
   * contrasts, from beyond the best model so far and, where it can be fitted, from the full model.
   */
  best(): Approximation {
    const { screen } = this;
    const first = { noisePrecision: FIRST_PRECISION, rowWeights: null };
    const empty = this.ascendFrom([], first);
    this.context.progress('Searching for the best model', 0);
    let best = this.improve(empty, []);
    // Huber's screen clips the rows of a rare level with a large effect, which least squares sees whole.
    const unclipped = empty.rowWeights && screen.climb(empty, [], this.logPrior).blocks;
    for (const blocks of [screen.modelWithContrasts(this.context), unclipped]) {
      if (!blocks) continue;
      const start = this.ascendFrom(blocks, first);
      best = [start, this.improve(start, blocks)].reduce(higher, best);
    }
    for (let round = 1, previous = empty; round === 1 || best !== previous; round++) {
      this.context.progress('Searching for the best model', 1 - pow(0.5, round));
      previous = best;
      const blocks = selectedBlocks(best);
      best = higher(best, this.improve(best, blocks, blocks.length + Math.min(blocks.length + 8, 30)));
      if (round === 1 && screen.holdsAll && screen.candidates.length <= MOST_BLOCKS_TO_ELIMINATE) {
        best = higher(best, this.improve(best, Array.from(screen.candidates)));
      }
    }
    return best;
  }

  /** Fits along the grid of logit ρ, outwards from `centre`, each starting from its neighbour. */
  pathThrough(centre: Approximation): ApproximationPath {
    const { design, context } = this;
    let done = 0;
    const walk = (screen: StartSearch, grid: number[]): Approximation[] => {
      const fits: Approximation[] = [];
      for (const logitRho of grid) {
        context.progress('Tracing the path', done++ / LOGIT_GRID.length);
        const near = fits.at(-1) ?? centre;
        const { blocks } = screen.climb(
          near,
          selectedBlocks(near),
          (size) => size * logitRho,
          0,
          centre.columns.length + PATH_REACH,
        );
        fits.push(ascend(design, { ...near, logitRho, blocks }));
        if (fits[fits.length - 1].columns.length >= centre.columns.length + PATH_REACH) break;
      }
      return fits;
    };
    const fits = this.withScreen(centre, (screen) => [
      ...walk(screen, LOGIT_GRID.filter((logitRho) => logitRho < centre.logitRho).reverse()).reverse(),
      centre,
      ...walk(
        screen,
        LOGIT_GRID.filter((logitRho) => logitRho > centre.logitRho),
      ),
    ]);
    return { fits, chosen: centre };
  }

  /** Steps (I) and (II) in turn until the bound stops rising, with ρ at its best for each model that is screened. */
  private improve(start: Approximation, from: number[], overshoot = 0): Approximation {
    const step = (near: Approximation, blocks: number[], size: number): Approximation => {
      const summit = this.withScreen(near, (screen) => screen.climb(near, blocks, this.logPrior, size));
      const top = this.ascendFrom(summit.blocks, near);
      return summit.neighbours.map((neighbour) => this.ascendFrom(neighbour, top)).reduce(higher, top);
    };
    for (let current = step(start, from, overshoot); ;) {
      const next = higher(current, step(current, selectedBlocks(current), 0));
      if (next === current) return current;
      current = next;
    }
  }

  private ascendFrom(blocks: number[], near: Pick<Approximation, 'noisePrecision' | 'rowWeights'>): Approximation {
    const logitRho = bestLogitRho(blocks.length, this.screen.candidates.length);
    const fit = this.tried.get(blocks.join()) ?? ascend(this.design, { ...near, logitRho, blocks });
    this.tried.set(blocks.join(), fit);
    return fit;
  }

  private readonly logPrior = (size: number): number => {
    const count = this.screen.candidates.length;
    return logModelPrior(size, count, bestLogitRho(size, count));
  };

  private withScreen<T>(near: Approximation, use: (screen: StartSearch) => T): T {
    return near.rowWeights
      ? scoped(() => use(new StartSearch(this.design, near, this.context.workers)))
      : use(this.screen);
  }
}
