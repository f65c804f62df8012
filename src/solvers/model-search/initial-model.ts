import { log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import type { ModelPrior } from '../collapsed/model-prior';
import type { ModelState } from './model-state';

const MOST_ROUNDS = 40;
const LEAST_ADDITIONS = 4;
const OVERSHOOT = { bonus: 3, most: 40 };

interface Leeway {
  bonus: number;
  /** The most blocks. */
  most: number;
}

/** The blocks outside the model whose guesses are best, after Gumbel noise that sets the chains apart. */
function shortlist(state: ModelState, unexplainedShare: Float64Array, length: number, random: Random): number[] {
  const { blockStarts } = state;
  const best: { block: number; merit: number }[] = [];
  for (let block = 0; block < unexplainedShare.length; block++) {
    if (state.has(block)) continue;
    const single = blockStarts[block + 1] - blockStarts[block] === 1;
    const logFactor = single ? state.guess(block, unexplainedShare[block] || 1) : state.propose(block);
    if (best.length === length && !(logFactor + 8 > best[length - 1].merit)) continue;
    const merit = logFactor - log(random.exponential());
    const place = best.findIndex((other) => merit > other.merit);
    best.splice(place < 0 ? best.length : place, 0, { block, merit });
    best.length = Math.min(best.length, length);
  }
  return best.map(({ block }) => block);
}

/** Adds the best blocks and prunes the rest, until the model stops growing. `bonus` is added to every log odds. */
function climb(
  state: ModelState,
  prior: ModelPrior,
  unexplainedShare: Float64Array,
  random: Random,
  { bonus, most }: Leeway,
): void {
  const favours = (logFactor: number): boolean => random.accepts(logFactor + bonus + prior[state.blocks.length]);
  for (let round = 0, largest = -1; round < MOST_ROUNDS && state.blocks.length > largest; round++) {
    largest = state.blocks.length;
    let additions = Math.min(Math.max(LEAST_ADDITIONS, largest >> 1), most - largest);
    for (const block of additions > 0 ? shortlist(state, unexplainedShare, 4 * additions, random) : []) {
      if (!favours(state.propose(block))) continue;
      state.accept();
      if (--additions === 0) break;
    }
    state.settle?.();
    state.refresh();
    for (const block of [...state.blocks]) if (favours(state.withdraw(block))) state.restore();
  }
}

/**
 * Grows a starting model, best blocks first. A sweep in file order would instead fill the model with whichever
 * stand-ins came first, and on correlated data the chain would take very long to shed them.
 */
export function grow(state: ModelState, prior: ModelPrior, unexplainedShare: Float64Array, random: Random): void {
  climb(state, prior, unexplainedShare, random, { bonus: 0, most: Infinity });
}

/**
 * On few rows, many effects can each hide in the noise that the others make, so that none is worth adding until most
 * are in. There the model is let grow too large, before `grow` prunes it.
 */
export function overshoot(state: ModelState, prior: ModelPrior, unexplainedShare: Float64Array, random: Random): void {
  const { rows } = state.products.x;
  const most = Math.min(Math.ceil(rows / 3), OVERSHOOT.most);
  if (rows < 2 * prior.length) climb(state, prior, unexplainedShare, random, { bonus: OVERSHOOT.bonus, most });
}
