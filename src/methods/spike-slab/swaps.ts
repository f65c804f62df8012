import { CorrelatedBlocks } from '../../data/correlation/nearest';
import { log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { LOG_WILLINGNESS, type ModelState } from '../../solvers/model-search/model-state';
import { PairList } from './pair-list';

const LIKELY = 0.05;
const MOST_LIKELY_BLOCKS = 200;

/**
 * Moves that exchange a block in the model for one outside. They cross between correlated columns, where a model with
 * both or neither is too unlikely to serve as a bridge.
 */
export class Swaps {
  private readonly correlated: CorrelatedBlocks;
  private readonly pairs: PairList<{ first: number; second: number }>;
  /** Cumulative weights for choosing a block at large, and how many such swaps a step tries. */
  private cumulative = new Float64Array(0);
  private atLarge = 0;

  constructor(
    private readonly state: ModelState,
    private readonly random: Random,
  ) {
    this.correlated = new CorrelatedBlocks(state.products, state.blockStarts);
    this.pairs = new PairList(state.blockStarts.length, random);
  }

  /** Pairs the likely blocks with those that might carry their signals. */
  tune(inclusion: Float64Array): void {
    const likely: number[] = [];
    inclusion.forEach((probability, block) => probability > LIKELY && likely.push(block));
    likely.sort((a, b) => inclusion[b] - inclusion[a]).splice(MOST_LIKELY_BLOCKS);
    this.pairs.tune(
      this.correlated.of(likely).flatMap((others, l) => others.map((second) => ({ first: likely[l], second }))),
    );

    let total = 0;
    this.cumulative = inclusion.map((probability) => (total += Math.min(probability, 0.5) + 0.1 / inclusion.length));
    const doubt = inclusion.reduce((sum, probability) => sum + probability * (1 - probability), 0);
    this.atLarge = Math.min(Math.ceil(doubt), 10);
  }

  step(): void {
    const { state, random } = this;
    this.pairs.step(({ first, second }) => {
      if (state.has(first) === state.has(second)) return null;
      return state.has(first) ? this.swap(first, second, 0) : this.swap(second, first, 0);
    });
    for (let i = 0; i < this.atLarge && state.blocks.length > 0; i++) {
      const leaving = state.blocks[random.integer(state.blocks.length)];
      const entering = this.chooseAtLarge();
      if (!state.has(entering)) this.swap(leaving, entering, log(this.weight(leaving) / this.weight(entering)));
    }
  }

  /** Returns the log of the acceptance ratio, capped at 0. */
  private swap(leaving: number, entering: number, logProposalRatio: number): number {
    const { state } = this;
    const held = state.withdraw(leaving);
    const logRatio = Math.min(state.propose(entering) - held + logProposalRatio, 0);
    if (this.random.accepts(logRatio + LOG_WILLINGNESS)) state.accept();
    else state.restore();
    return logRatio;
  }

  private weight(block: number): number {
    return this.cumulative[block] - (block > 0 ? this.cumulative[block - 1] : 0);
  }

  private chooseAtLarge(): number {
    const { cumulative } = this;
    const target = this.random.uniform() * cumulative[cumulative.length - 1];
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
