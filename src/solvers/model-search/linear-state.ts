import { uninitialised, type Vector } from '../../numerics/arrays';
import { DEPENDENCE } from '../../numerics/dependence';
import { log, squared } from '../../numerics/elementary';
import type { GramCache } from '../../numerics/gram-cache';
import type { Random } from '../../numerics/random';
import type { RoundedColumns } from '../../numerics/rounded-columns';
import { dot } from '../../numerics/vectors';
import type { ChainState } from '../chains/chain';
import { Scorer } from '../collapsed/scorer';
import { exponentiate, varianceWeights, type Slab } from '../collapsed/slab';
import { RESIDUAL_FLOOR, type Statistics } from '../collapsed/statistics';
import { LinearScreen } from './linear-screen';
import type { BlockMoments, ModelState } from './model-state';

export const LINEAR_MONITORS = ['Model size', 'Log Bayes factor'];

const STEPS_PER_CLEANING = 64;
/** With less of its variance left than this, rounding would swamp what a column adds to the model. */
const LEAST_SHARE_TO_ROUND = 0.05;

/** The Gaussian family, where the coefficients and the variance integrate out and every factor is exact. */
export class LinearState implements ModelState {
  readonly blocks: readonly number[];
  readonly blockStarts: Int32Array;
  readonly products: GramCache;
  readonly moments: BlockMoments;
  private readonly scorer: Scorer;
  private readonly screen: LinearScreen;
  private readonly values: Vector;
  private readonly means: Vector;
  private readonly scaleWeights: Float64Array;
  private sigma = NaN;
  private withdrawn = -1;
  /** True from a `withdraw` until the next proposal or change. */
  private justWithdrawn = false;
  private wasStale = true;
  private steps = 0;

  constructor(
    statistics: Statistics,
    private readonly slab: Slab,
    private readonly random: Random,
    rounded: RoundedColumns | null = null,
  ) {
    const unit = slab.kind === 'normal' ? 1 : statistics.observations;
    this.scorer = new Scorer(statistics, slab.kind, slab.scales.find((scale) => scale >= unit) ?? slab.scales[0]);
    this.screen = new LinearScreen(this.scorer, rounded);
    this.moments = this.scorer.moments;
    this.blocks = this.scorer.blocks;
    this.blockStarts = statistics.blockStarts;
    this.products = statistics.products;
    this.values = uninitialised(statistics.capacity);
    this.means = uninitialised(statistics.capacity);
    this.scaleWeights = new Float64Array(slab.scales.length);
  }

  has(block: number): boolean {
    return this.scorer.has(block);
  }

  propose(block: number): number {
    this.justWithdrawn = false;
    return this.scorer.propose(block);
  }

  guess(block: number, unexplainedShare: number): number {
    const known = this.justWithdrawn && block === this.withdrawn;
    this.justWithdrawn = false;
    const j = this.blockStarts[block];
    // A drop must make the same guess as an addition, so a rough score is used even where the exact one is known.
    const rough = unexplainedShare > LEAST_SHARE_TO_ROUND ? this.screen.roughScore(j) : null;
    return this.scorer.approximate(
      rough ?? (known ? this.scorer.moments.score : this.screen.score(j)),
      unexplainedShare,
    );
  }

  zScore(j: number): number {
    const { squaredNorms, degreesOfFreedom, observations } = this.scorer.statistics;
    if (squaredNorms[j] < DEPENDENCE.projected * observations) return 0;
    return this.screen.score(j) / Math.sqrt((squaredNorms[j] * this.scorer.residual()) / degreesOfFreedom);
  }

  /** The statistic is at most the degrees of freedom, so on few rows it understates a large gain. */
  gainOf(statistic: number): number {
    const { degreesOfFreedom } = this.scorer.statistics;
    return (-degreesOfFreedom / 2) * log(Math.max(1 - statistic / degreesOfFreedom, RESIDUAL_FLOOR));
  }

  accept(): void {
    this.scorer.accept();
    this.screen.stale = true;
  }

  withdraw(block: number): number {
    this.scorer.remove((this.withdrawn = block));
    this.wasStale = this.screen.stale;
    this.screen.stale = this.justWithdrawn = true;
    return this.scorer.propose(block);
  }

  restore(): void {
    const restored = this.scorer.add(this.withdrawn);
    this.screen.stale = this.wasStale || !this.screen.stale || !restored;
    this.justWithdrawn = false;
  }

  reinstate(block: number): void {
    this.scorer.add(block);
    this.screen.stale = true;
  }

  shiftScale(steps: number): number | null {
    const { scorer, slab } = this;
    // Zellner's prior already gives a contrast of close copies the room that it needs.
    if (steps === 0 || slab.kind === 'zellner') return 0;
    const index = slab.scales.indexOf(scorer.scale);
    if (!(index + steps in slab.scales)) return null;
    const before = slab.logPrior[index] + scorer.logBayesFactor();
    scorer.setScale(slab.scales[index + steps]);
    this.screen.stale = this.wasStale = true;
    this.justWithdrawn = false;
    return slab.logPrior[index + steps] + scorer.logBayesFactor() - before;
  }

  refresh(): void {
    const { scorer, slab, scaleWeights } = this;
    this.screen.stale = true;
    this.justWithdrawn = false;
    if (++this.steps % STEPS_PER_CLEANING === 0) scorer.reset();
    // A new scale costs O(k³) under the normal slab, and matters less the larger the model is.
    if (slab.scales.length > 1 && this.steps % Math.ceil((scorer.size + 1) / 40) === 0) {
      if (slab.kind === 'normal') {
        const sigma = scorer.draw(this.values, this.random);
        varianceWeights(slab, scorer.size, dot(this.values, this.values, scorer.size) / squared(sigma), scaleWeights);
      } else {
        slab.scales.forEach((g, i) => (scaleWeights[i] = slab.logPrior[i] + scorer.logBayesFactor(g)));
        exponentiate(scaleWeights);
      }
      scorer.setScale(slab.scales[this.random.categorical(scaleWeights)]);
    }
    this.sigma = scorer.draw(this.values, this.random);
  }

  snapshot(): ChainState & { columns: Int32Array } {
    const { scorer, values, sigma } = this;
    const monitored = [scorer.blocks.length, scorer.logBayesFactor()];
    return {
      size: scorer.size,
      columns: scorer.columns,
      values,
      means: scorer.mean(this.means),
      intercept: 0,
      sigma,
      monitored,
    };
  }
}
