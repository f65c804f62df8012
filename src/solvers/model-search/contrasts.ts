// A contrast is a pair of correlated blocks whose difference matters, as with a measurement before and one after.
// Neither need matter alone, and then no move of one block leads to them. docs/methods/spike-slab-moves.md derives the move.
import { pairsWith } from '../../data/correlation/nearest';
import type { CorrelatedPair } from '../../data/correlation/pairs';
import { blockOfColumns } from '../../data/design';
import { log } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import type { Random } from '../../numerics/random';
import type { ModelPrior } from '../collapsed/model-prior';
import { LOG_SCALE_STEP } from '../collapsed/slab';
import { LOG_WILLINGNESS, type ModelState } from './model-state';

/** Two columns make a contrast if together they explain this many times the sum of what each does alone. */
const SYNERGY = 1.5;
/** Less correlated columns cannot reach that. */
const LEAST_CORRELATION = 1 - 1 / SYNERGY;
/** Keeps the difference of exact copies, which is rounding error, from counting. */
const LEAST_UNSHARED = 1e-9;
/** Copies that correlate by r may need the slab's variance to grow by this over 1 - r. */
const WIDENING = 4;
const MOST_CANDIDATES = 12;
/** So many of the columns that come closest to entering alone are compared with all the others. */
const LEADS = 16;
/** Many contrasts can each hide in the noise that the others make, so at the start their log odds get this much more. */
const OPENING_BONUS = 6;
const OPENING_SHARES = [1, 0.8, 0.6, 0.4, 0.2, 0, 0];
const MOST_ENTERED = 50;

/** Two blocks, and the correlation of the columns by which they were found. */
export type Contrast = CorrelatedPair;

export interface Flip {
  /** The log of the acceptance ratio. */
  logRatio: number;
  accepted: boolean;
}

/** Finds contrasts that the state's model lacks, and moves them in and out. */
export class Contrasts {
  private readonly blockOf: Int32Array;

  constructor(
    private readonly state: ModelState,
    private readonly prior: ModelPrior,
    private readonly pairs: CorrelatedPair[],
    private readonly random: Random,
  ) {
    this.blockOf = blockOfColumns(state.blockStarts);
  }

  /** The contrasts that the model's residual speaks for most, the best first. */
  promising(pairs: CorrelatedPair[] = this.pairs, bonus = 0): Contrast[] {
    const { state, prior, blockOf } = this;
    const scores = new Float64Array(blockOf.length).fill(NaN);
    const scoreOf = (j: number): number => (Number.isNaN(scores[j]) ? (scores[j] = state.zScore(j)) : scores[j]);
    const logPriorOdds = prior[state.blocks.length] + prior[state.blocks.length + 1];
    const found: (Contrast & { joint: number })[] = [];
    for (const { first, second, correlation } of pairs) {
      if (state.has(blockOf[first]) || state.has(blockOf[second])) continue;
      const [a, b] = [scoreOf(first), scoreOf(second)];
      // The score statistic of both columns.
      const joint = (a * a + b * b - 2 * correlation * a * b) / Math.max(1 - correlation * correlation, LEAST_UNSHARED);
      if (joint > SYNERGY * (a * a + b * b) && state.gainOf(joint) + logPriorOdds + bonus > 0)
        found.push({ first: blockOf[first], second: blockOf[second], correlation, joint });
    }
    return found.sort((a, b) => b.joint - a.joint).slice(0, MOST_CANDIDATES);
  }

  /** The correlated pairs that are in the model, and so may be able to leave only together. */
  present(): Contrast[] {
    const { state, blockOf } = this;
    return this.pairs
      .filter(({ first, second }) => state.has(blockOf[first]) && state.has(blockOf[second]))
      .map(({ first, second, correlation }) => ({ first: blockOf[first], second: blockOf[second], correlation }));
  }

  /** Those of the `present` pairs that matter only together, however they came in. */
  held(): Contrast[] {
    const { state, blockOf } = this;
    return this.pairs.flatMap((pair) => {
      const [first, second] = [blockOf[pair.first], blockOf[pair.second]];
      if (!state.has(first) || !state.has(second)) return [];
      state.withdraw(second);
      state.withdraw(first);
      const found = this.promising([pair]);
      state.restore();
      state.reinstate(second);
      return found;
    });
  }

  /**
   * Adds the contrasts that improve the model, and returns them. This is no valid move: it starts a chain. To look
   * `widely` costs a few products with every column. Those that are `known` are tried first, with no score test.
   */
  enter(widely: boolean, known: Contrast[] = []): Contrast[] {
    const entered = known.filter((pair) => this.insist(pair, true));
    const pairs = widely ? this.pairs.concat(scoped(() => this.pairsOfLeads())) : this.pairs;
    for (let before = -1; entered.length > before && entered.length < MOST_ENTERED;) {
      before = entered.length;
      entered.push(...this.promising(pairs, OPENING_BONUS).filter((pair) => this.insist(pair, true)));
    }
    return entered.toReversed().filter((pair) => !this.insist(pair, false));
  }

  /**
   * Proposes to add both blocks, or to drop both; null if just one is in. A contrast of close copies needs large
   * coefficients, so the slab widens as it enters and narrows as it leaves, by a `share` of the most that it could need.
   */
  flip(contrast: Contrast, share = Math.max(2 * this.random.uniform() - 1, 0), bonus = 0): Flip | null {
    const wasIn = this.state.has(contrast.first);
    if (wasIn !== this.state.has(contrast.second)) return null;
    const widest = WIDENING / Math.max(1 - Math.abs(contrast.correlation), LEAST_UNSHARED);
    const steps = Math.round((share * log(widest)) / LOG_SCALE_STEP);
    return wasIn ? this.drop(contrast, steps) : this.add(contrast, steps, bonus);
  }

  private add({ first, second }: Contrast, steps: number, bonus: number): Flip {
    const { state, prior } = this;
    const widening = state.shiftScale(steps);
    if (widening === null) return { logRatio: -Infinity, accepted: false };
    let logRatio = widening + state.propose(first) + prior[state.blocks.length];
    if (logRatio > -Infinity) {
      state.accept();
      logRatio += state.propose(second) + prior[state.blocks.length];
      if (this.accepts(logRatio + bonus)) {
        state.accept();
        return { logRatio, accepted: true };
      }
      state.withdraw(first);
    }
    state.shiftScale(-steps);
    return { logRatio, accepted: false };
  }

  /** The steps of `add`, backwards. */
  private drop({ first, second }: Contrast, steps: number): Flip {
    const { state, prior } = this;
    let logRatio = -state.withdraw(second) - prior[state.blocks.length];
    logRatio -= state.withdraw(first) + prior[state.blocks.length];
    const narrowing = state.shiftScale(-steps);
    logRatio += narrowing ?? -Infinity;
    if (this.accepts(logRatio)) return { logRatio, accepted: true };
    if (narrowing !== null) state.shiftScale(steps);
    state.restore();
    state.reinstate(second);
    return { logRatio, accepted: false };
  }

  private accepts(logRatio: number): boolean {
    return this.random.accepts(Math.min(logRatio, 0) + LOG_WILLINGNESS);
  }

  /** Tries a few widths of the slab to bring a contrast in, or out, and says whether that moved it. */
  private insist(contrast: Contrast, inwards: boolean): boolean {
    const { state } = this;
    if (state.has(contrast.first) === inwards) return false;
    if (!OPENING_SHARES.some((share) => this.flip(contrast, share, OPENING_BONUS)?.accepted)) return false;
    state.settle?.();
    state.refresh();
    return true;
  }

  /** Each half of a contrast between looser copies shows a little alone, so such pairs are sought from the best columns. */
  private pairsOfLeads(): CorrelatedPair[] {
    const { state } = this;
    const scores = Float64Array.from(this.blockOf, (block, j) => (state.has(block) ? 0 : state.zScore(j)));
    const sizes = scores.map(Math.abs);
    const least = sizes.toSorted()[Math.max(sizes.length - LEADS, 0)];
    const leads = Array.from(sizes.keys())
      .filter((j) => sizes[j] >= least && sizes[j] > 0)
      .slice(0, LEADS);
    // The halves of a contrast pull against their correlation.
    return pairsWith(
      state.products,
      leads,
      (lead, other, correlation) =>
        correlation * scores[lead] * scores[other] < 0 &&
        Math.abs(correlation) > LEAST_CORRELATION &&
        this.blockOf[lead] !== this.blockOf[other],
    );
  }
}
