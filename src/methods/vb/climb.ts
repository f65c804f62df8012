// Where every w is 0 or 1 the bound is close to a marginal likelihood, which the model scorer gives for one more or one
// fewer block in O(k²). That screens the moves of Algorithm 2, so that few of them need a run of Algorithm 1.
import { nearestColumns } from '../../data/correlation/nearest';
import { placesOfLargest } from '../../numerics/extremes';
import { store } from '../../numerics/gram-cache';
import type { Scorer } from '../../solvers/collapsed/scorer';

/** A smaller gain is rounding error. */
const LEAST_GAIN = 1e-7;
/** A swap brings in one of this many blocks that are most like the one that leaves, or that came closest to entering. */
const SHORTLIST = 25;

export interface Move {
  leaving?: number;
  entering?: number;
  gain: number;
}

/** What climbs on the same data can share. */
export interface Memory {
  blockOf: Int32Array;
  similar: Map<number, number[]>;
  /** By model and rough scale, the blocks that add most. Along the path one model comes up again and again. */
  promising: Map<string, number[]>;
}

const byGain = (a: Move, b: Move): number => b.gain - a.gain;

/** Greedy moves over models, scored by the scorer and by `logPrior`, a function of the number of blocks. */
export class Climb {
  constructor(
    private readonly scorer: Scorer,
    private readonly logPrior: (size: number) => number,
    private readonly memory: Memory,
  ) {}

  /** Moves until no removal, and no shortlisted addition or swap, gains, and returns the best moves that remain. */
  toSummit(): Move[] {
    for (const visited = new Set<string>(); ;) {
      const removals = this.prune();
      const additions = this.additions();
      // Near an exact fit, rounding error can make every move of a circle look like a gain.
      const model = this.scorer.blocks.toSorted((a, b) => a - b).join();
      const isCircling = visited.has(model);
      visited.add(model);
      if (!isCircling && this.addBest(additions, LEAST_GAIN)) continue;
      const swaps = this.swaps(additions).sort(byGain);
      if (isCircling || !swaps.some(({ gain }) => gain > LEAST_GAIN))
        return [...removals, ...additions, ...swaps].sort(byGain);
      this.scorer.remove(swaps[0].leaving);
      this.scorer.add(swaps[0].entering);
    }
  }

  /** Adds the best blocks, whether they gain or not, until there are `size` or no more can enter. */
  overshoot(size: number): void {
    while (this.scorer.blocks.length < size && this.addBest(this.additions(), -Infinity));
  }

  private priorOdds(): number {
    const size = this.scorer.blocks.length;
    return this.logPrior(size + 1) - this.logPrior(size);
  }

  /** Removes the weakest block for as long as that gains, and returns the removals that remain. */
  private prune(): Move[] {
    const { scorer } = this;
    for (;;) {
      const removals = [...scorer.blocks].map((leaving) => {
        scorer.remove(leaving);
        const gain = -scorer.propose(leaving) - this.priorOdds();
        scorer.accept();
        return { leaving, gain };
      });
      if (!removals.sort(byGain).some(({ gain }) => gain > LEAST_GAIN)) return removals;
      scorer.remove(removals[0].leaving);
    }
  }

  private additions(): { entering: number; gain: number }[] {
    const { scorer, memory } = this;
    const key = [scorer.capacity, scorer.scale.toPrecision(2), ...scorer.blocks.toSorted((a, b) => a - b)].join();
    const shortlist = memory.promising.get(key) ?? this.mostPromising();
    memory.promising.set(key, shortlist);
    const priorOdds = this.priorOdds();
    return shortlist.map((entering) => ({ entering, gain: scorer.propose(entering) + priorOdds })).sort(byGain);
  }

  private mostPromising(): number[] {
    const { scorer } = this;
    const { products, blockStarts } = scorer.statistics;
    store(products, Array.from(scorer.columns.subarray(0, scorer.size)));
    const gains = new Float64Array(blockStarts.length - 1);
    for (let block = 0; block < gains.length; block++)
      gains[block] = scorer.has(block) ? -Infinity : scorer.propose(block);
    return placesOfLargest(gains, SHORTLIST);
  }

  /** Adds the best, and after it any that still gain half as much, which spares passes over all the columns. */
  private addBest(additions: { entering: number; gain: number }[], leastGain: number): boolean {
    const { scorer } = this;
    const [best, ...rest] = additions;
    if (!best || best.gain <= leastGain) return false;
    scorer.add(best.entering);
    for (const { entering } of best.gain > 0 ? rest : []) {
      if (scorer.propose(entering) + this.priorOdds() > best.gain / 2) scorer.accept();
    }
    return true;
  }

  /** The best swap for each block in the model. */
  private swaps(additions: { entering: number }[]): Required<Move>[] {
    const { scorer } = this;
    return [...scorer.blocks].flatMap((leaving) => {
      const shortlist = new Set([...additions.map(({ entering }) => entering), ...this.similarTo(leaving)]);
      const outside = [...shortlist].filter((block) => !scorer.has(block));
      scorer.remove(leaving);
      const gains = Float64Array.from(outside, (entering) => scorer.propose(entering));
      const held = scorer.propose(leaving);
      scorer.accept();
      return placesOfLargest(gains, 1).map((best) => ({ leaving, entering: outside[best], gain: gains[best] - held }));
    });
  }

  private similarTo(block: number): number[] {
    const { products, blockStarts } = this.scorer.statistics;
    const blocks =
      this.memory.similar.get(block) ??
      nearestColumns(products, blockStarts[block], SHORTLIST).map((j) => this.memory.blockOf[j]);
    this.memory.similar.set(block, blocks);
    return blocks;
  }
}
