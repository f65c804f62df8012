// The Gaussian methods that move one coefficient at a time borrow the default's search, to start where contrasts are.
import type { CorrelatedPair } from '../../data/correlation/pairs';
import { scoped } from '../../numerics/heap';
import { Random } from '../../numerics/random';
import { betaBinomialPrior } from '../collapsed/model-prior';
import { normalSlab } from '../collapsed/slab';
import type { Statistics } from '../collapsed/statistics';
import { Contrasts, type Contrast } from './contrasts';
import { grow } from './initial-model';
import { LinearState } from './linear-state';

/** Log odds that no method's own prior would overturn. */
const DECISIVE = 10;

/** A model that holds contrasts, with a draw of its parameters. Plain data. */
export interface ContrastStart {
  contrasts: Contrast[];
  blocks: number[];
  columns: Int32Array;
  values: Float64Array;
  sigma: number;
  /** Whether any of the contrasts is beyond doubt. */
  decisive: boolean;
}

/** Null if the data speak for no contrast. */
export function contrastStart(statistics: Statistics, pairs: CorrelatedPair[], seed: number): ContrastStart | null {
  const count = statistics.blockStarts.length - 1;
  if (count < 2) return null;
  return scoped(() => {
    const random = new Random(seed, 'contrasts');
    const prior = betaBinomialPrior(count, 1, Math.sqrt(count));
    const state = new LinearState(statistics, normalSlab(statistics.observations), random);
    const unexplainedShare = new Float64Array(count).fill(1);
    grow(state, prior, unexplainedShare, random);
    const search = new Contrasts(state, prior, pairs, random);
    // Among few columns one half can get in by luck, which a method with a sparser prior would not have.
    const grown = search.held();
    const entered = search.enter(true);
    if (entered.length > 0) grow(state, prior, unexplainedShare, random);
    const contrasts = [...grown, ...entered].filter(({ first, second }) => state.has(first) && state.has(second));
    if (contrasts.length === 0) return null;
    const decisive = contrasts.some(({ first, second }) => {
      let logOdds = state.withdraw(second) + prior[state.blocks.length];
      logOdds += state.withdraw(first) + prior[state.blocks.length];
      state.restore();
      state.reinstate(second);
      return logOdds > DECISIVE;
    });
    state.refresh();
    const { size, columns, values, sigma } = state.snapshot();
    const blocks = [...state.blocks];
    return { contrasts, decisive, blocks, columns: columns.slice(0, size), values: values.slice(0, size), sigma };
  });
}

/** Where there is doubt every other chain starts without the contrasts, so that the chains disagree if they cannot cross. */
export function startOfChain(start: ContrastStart | null, index: number): ContrastStart | null {
  return start?.decisive || index % 2 === 0 ? start : null;
}
