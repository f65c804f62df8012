import { exp, log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { Rivals } from './rivals';
import { Schedule } from './schedule';
import type { Walker } from './walker';

/** Taking a sure move only this often keeps two equally good models from alternating in step with the thinning. */
export const LOG_WILLINGNESS = log(0.9);

const LIKELY = 0.05;
const MOST_LIKELY_BLOCKS = 200;

interface Pair {
  first: number;
  second: number;
  tries: number;
  /** The sum of the acceptance probabilities. */
  accepted: number;
}

/**
 * Moves that exchange a block in the model for one outside. They cross between correlated columns, where a model with
 * both or neither is too unlikely to serve as a bridge.
 */
export class Swaps {
  private readonly rivals: Rivals;
  private readonly pairs: Pair[] = [];
  private readonly listed = new Set<number>();
  private schedule = new Schedule(0, () => 1);
  private picked = new Int32Array(0);
  /** Cumulative weights for choosing a block at large, and how many such swaps a step tries. */
  private cumulative = new Float64Array(0);
  private atLarge = 0;

  constructor(
    private readonly walker: Walker,
    private readonly random: Random,
  ) {
    this.rivals = new Rivals(walker.products, walker.blockStarts);
  }

  /** Pairs the likely blocks with their rivals, and tries each pair about as often as its swaps have succeeded. */
  tune(inclusion: Float64Array): void {
    const likely: number[] = [];
    inclusion.forEach((probability, block) => probability > LIKELY && likely.push(block));
    likely.sort((a, b) => inclusion[b] - inclusion[a]).splice(MOST_LIKELY_BLOCKS);
    this.rivals
      .of(likely)
      .forEach((rivals, l) => rivals.forEach((rival) => this.list(likely[l], rival, inclusion.length)));
    this.schedule = new Schedule(
      this.pairs.length,
      (p) => (8 * this.pairs[p].accepted + 0.25) / (this.pairs[p].tries + 1),
    );
    this.picked = new Int32Array(this.pairs.length);

    let total = 0;
    this.cumulative = inclusion.map((probability) => (total += Math.min(probability, 0.5) + 0.1 / inclusion.length));
    const doubt = inclusion.reduce((sum, probability) => sum + probability * (1 - probability), 0);
    this.atLarge = Math.min(Math.ceil(doubt), 10);
  }

  step(): void {
    const { walker, random } = this;
    const count = this.schedule.pick(this.picked, random);
    for (let i = 0; i < count; i++) {
      const pair = this.pairs[this.picked[i]];
      const firstIsIn = walker.has(pair.first);
      if (firstIsIn === walker.has(pair.second)) continue;
      pair.tries++;
      pair.accepted += firstIsIn ? this.swap(pair.first, pair.second, 0) : this.swap(pair.second, pair.first, 0);
    }
    for (let i = 0; i < this.atLarge && walker.blocks.length > 0; i++) {
      const leaving = walker.blocks[random.integer(walker.blocks.length)];
      const entering = this.chooseAtLarge();
      if (!walker.has(entering)) this.swap(leaving, entering, log(this.weight(leaving) / this.weight(entering)));
    }
  }

  /** Returns the probability that it had of being accepted. */
  private swap(leaving: number, entering: number, logProposalRatio: number): number {
    const { walker } = this;
    const held = walker.withdraw(leaving);
    const logRatio = Math.min(walker.propose(entering) - held + logProposalRatio, 0);
    if (this.random.accepts(logRatio + LOG_WILLINGNESS)) walker.accept();
    else walker.restore();
    return exp(logRatio) || 0;
  }

  private list(first: number, second: number, blocks: number): void {
    const key = Math.min(first, second) * blocks + Math.max(first, second);
    if (!this.listed.has(key)) this.pairs.push({ first, second, tries: 0, accepted: 0 });
    this.listed.add(key);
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
