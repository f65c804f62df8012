import { exp } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { Schedule } from './schedule';

/** Pairs of blocks for one kind of move, each tried about as often as its moves have succeeded. */
export class PairList<Pair extends { first: number; second: number }> {
  /** `accepted` is the sum of the acceptance probabilities. */
  private readonly entries: { pair: Pair; tries: number; accepted: number }[] = [];
  private readonly listed = new Set<number>();
  private schedule = new Schedule(0, () => 1);
  private picked = new Int32Array(0);

  constructor(
    private readonly blocks: number,
    private readonly random: Random,
  ) {}

  /** Lists those of the pairs that are new, and sets the rates, which then hold until the next call. */
  tune(pairs: Pair[]): void {
    const { entries } = this;
    for (const pair of pairs) {
      const key = Math.min(pair.first, pair.second) * this.blocks + Math.max(pair.first, pair.second);
      if (!this.listed.has(key)) entries.push({ pair, tries: 0, accepted: 0 });
      this.listed.add(key);
    }
    this.schedule = new Schedule(entries.length, (p) => (8 * entries[p].accepted + 0.25) / (entries[p].tries + 1));
    this.picked = new Int32Array(entries.length);
  }

  /** `move` returns the log of its acceptance ratio, or null if it does not apply in this state. */
  step(move: (pair: Pair) => number | null): void {
    const count = this.schedule.pick(this.picked, this.random);
    for (let i = 0; i < count; i++) {
      const entry = this.entries[this.picked[i]];
      const logRatio = move(entry.pair);
      if (logRatio === null) continue;
      entry.tries++;
      entry.accepted += exp(Math.min(logRatio, 0)) || 0;
    }
  }
}
