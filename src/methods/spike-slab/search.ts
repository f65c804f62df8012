import type { CorrelatedPair } from '../../data/correlation/pairs';
import { exp, log } from '../../numerics/elementary';
import { store } from '../../numerics/gram-cache';
import { logistic } from '../../numerics/likelihood';
import type { Random } from '../../numerics/random';
import type { Chain, ChainAverages, ChainState } from '../../solvers/chains/chain';
import type { ModelPrior } from '../../solvers/collapsed/model-prior';
import { Contrasts, type Contrast } from '../../solvers/model-search/contrasts';
import { grow, overshoot } from '../../solvers/model-search/initial-model';
import { LOG_WILLINGNESS, type ModelState } from '../../solvers/model-search/model-state';
import { PairList } from './pair-list';
import { Schedule } from './schedule';
import { Swaps } from './swaps';
import { InclusionTally } from './tally';

/** A block is visited at this many times its probability, so that its moves are rarely held back by the schedule. */
const ATTENTION = 16;
const LEAST_RATE = { unlikely: 1 / 64, likely: 1 / 16 };
/** Blocks below this probability are screened by a guess, and weighed exactly at `BENEFIT` times the guessed odds. */
const SCREENED = 0.1;
const BENEFIT = 2;
const LEAST_CHANCE = 1 / 32;
const MOST_SURVEYS = 5;
const FIRST_RETUNING = 128;

/**
 * A chain over models: Metropolis moves that add or drop one block, in an adaptive random scan; swaps; and
 * moves that add or drop both halves of a contrast. docs/methods/spike-slab-moves.md derives their acceptance ratios.
 *
 * It has the aim of Zanella and Roberts's tempered Gibbs sampler, to spend time where the doubt is, but a move costs
 * O(k²) instead of O(pk) and draws need no weights. Each block is visited at a rate set from its inclusion probability
 * so far, and most visits end at a cheap guess. An unlikely block that does get in is visited at every step until it
 * leaves. The acceptance ratio allows for both, so the target is exact. Rates are retuned at doubling intervals, so
 * the adaptation dies away.
 */
export class Search implements Chain {
  private readonly swaps: Swaps;
  private readonly contrasts: Contrasts;
  private readonly listedContrasts: PairList<Contrast>;
  private readonly tally: InclusionTally;
  private readonly agenda: Int32Array;
  // These three are fixed from one tuning to the next.
  private schedule: Schedule;
  private estimate: Float64Array;
  private unexplainedShare: Float64Array;
  private steps = 0;

  /**
   * `spareVisits` is about how many visits a step spends on the blocks that have shown no promise.
   * `known` contrasts are ones that the `pairs` would not lead to.
   */
  constructor(
    private readonly state: ModelState,
    private readonly prior: ModelPrior,
    pairs: CorrelatedPair[],
    private readonly random: Random,
    private readonly spareVisits: number,
    known: Contrast[] = [],
  ) {
    const blocks = prior.length;
    this.swaps = new Swaps(state, random);
    this.contrasts = new Contrasts(state, prior, pairs, random);
    this.listedContrasts = new PairList(blocks, random);
    this.tally = new InclusionTally(blocks);
    this.agenda = new Int32Array(2 * blocks);
    this.schedule = new Schedule(blocks, () => 1);
    this.estimate = new Float64Array(blocks).fill(0.5);
    this.unexplainedShare = this.tally.unexplainedShare.slice();
    this.open(known);
  }

  step(): void {
    const { agenda, state } = this;
    // An even entry is a scheduled visit. The odd one after it is an extra visit, made only in its absence.
    let count = this.schedule.pick(agenda, this.random);
    for (let i = 0; i < count; i++) agenda[i] *= 2;
    for (const block of state.blocks) if (this.estimate[block] < 0.5) agenda[count++] = 2 * block + 1;
    agenda.subarray(0, count).sort();
    for (let i = 0; i < count; i++) {
      const block = agenda[i] >> 1;
      if (i === 0 || agenda[i - 1] >> 1 !== block) this.visit(block, agenda[i] % 2 === 0);
    }
    this.swaps.step();
    this.listedContrasts.step((contrast) => this.contrasts.flip(contrast)?.logRatio ?? null);
    state.refresh();
    this.tally.addModel(state.blocks);
    if (++this.steps >= FIRST_RETUNING && (this.steps & (this.steps - 1)) === 0) this.tune();
  }

  snapshot(): ChainState {
    return this.state.snapshot();
  }

  adapt(): void {
    this.state.adapt?.();
    this.tune();
    this.tally.clear();
    this.steps = 0;
  }

  averages(): ChainAverages {
    const { blockStarts } = this.state;
    const inclusion = this.estimate.map((earlier, block) => this.tally.inclusion(block, earlier));
    const meanSquare = new Float64Array(blockStarts[inclusion.length]).fill(NaN);
    inclusion.forEach(
      (probability, block) => (meanSquare[blockStarts[block]] = probability * this.tally.meanSquare(block)),
    );
    return { inclusion, meanSquare };
  }

  private open(known: Contrast[]): void {
    const { state, prior, tally, random } = this;
    // Contrasts come before the overshoot, whose chance columns would take up their signal.
    grow(state, prior, tally.unexplainedShare, random);
    this.listedContrasts.tune([...known, ...this.contrasts.enter(true, known)]);
    overshoot(state, prior, tally.unexplainedShare, random);
    for (let round = 0; round < MOST_SURVEYS; round++) {
      this.growAndSurvey();
      const entered = this.contrasts.enter(false);
      this.listedContrasts.tune(entered);
      if (entered.length === 0) break;
    }
    this.tune();
    tally.clear();
  }

  /** Grows a model by guesses, then weighs every block exactly, and goes round again if that found much more. */
  private growAndSurvey(): void {
    const { state, tally } = this;
    for (let survey = 0; survey < MOST_SURVEYS; survey++) {
      grow(state, this.prior, tally.unexplainedShare, this.random);
      const size = state.blocks.length;
      store(
        state.products,
        state.blocks.map((block) => state.blockStarts[block]),
      );
      tally.clear();
      let found = 0;
      for (let block = 0; block < this.prior.length; block++) {
        const wasIn = state.has(block);
        const logOdds = this.weigh(block, wasIn);
        tally.addGuess(block, 1);
        tally.addExact(block, logistic(logOdds), 1, 1, state.moments);
        if (wasIn) state.restore();
        else if (logOdds > 3) found++;
      }
      this.unexplainedShare = tally.unexplainedShare.slice();
      if (found === 0 || size === this.prior.length) break;
    }
  }

  /** The log odds of the block's being in, given the rest. If it was in, it is left withdrawn. */
  private weigh(block: number, wasIn: boolean): number {
    const { state } = this;
    return (wasIn ? state.withdraw(block) : state.propose(block)) + this.prior[state.blocks.length];
  }

  private visit(block: number, scheduled: boolean): void {
    const { state, tally, random } = this;
    const wasIn = state.has(block);
    let logOdds = wasIn ? this.weigh(block, true) : NaN;
    const rate = this.estimate[block] < 0.5 ? this.schedule.rate(block) : 1;
    let guess = 1;
    let chance = 1;
    if (this.estimate[block] < SCREENED && !Number.isNaN(this.unexplainedShare[block])) {
      const odds = exp(state.guess(block, this.unexplainedShare[block]) + this.prior[state.blocks.length]);
      guess = Math.max(1 / (1 + 1 / odds), Number.MIN_VALUE);
      chance = Math.min(Math.max((BENEFIT * odds) / rate, LEAST_CHANCE), 1);
    }
    if (scheduled) tally.addGuess(block, guess);
    if (!wasIn) {
      if (chance < 1 && random.uniform() > chance) return;
      logOdds = this.weigh(block, false);
    }
    if (scheduled) tally.addExact(block, logistic(logOdds), guess, wasIn ? 1 : chance, state.moments);

    const logRatio = logOdds - log(rate * chance);
    const flips = random.accepts(Math.min(wasIn ? -logRatio : logRatio, 0) + LOG_WILLINGNESS);
    if (wasIn && !flips) state.restore();
    else if (!wasIn && flips) state.accept();
  }

  private tune(): void {
    // The last estimate counts as a few visits, so that a block is not forgotten after a quiet spell.
    const memory = this.steps > 0 ? 2 : 0;
    this.estimate = this.estimate.map((earlier, block) => this.tally.inclusion(block, earlier, memory));
    this.unexplainedShare = this.tally.unexplainedShare.slice();
    const spare = this.spareVisits / this.prior.length;
    const rate = (probability: number): number =>
      probability < 0.5
        ? Math.max(ATTENTION * probability, spare, LEAST_RATE.unlikely)
        : Math.max(ATTENTION * (1 - probability), spare, LEAST_RATE.likely);
    this.schedule = new Schedule(this.prior.length, (block) => rate(this.estimate[block]));
    this.swaps.tune(this.estimate);
    this.listedContrasts.tune([...this.contrasts.promising(), ...this.contrasts.present()]);
  }
}
