import { log1p, log2, pow } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';

const TIERS = 9;

/** Picks each of many items independently at its own rate, in time proportional to the number picked. */
export class Schedule {
  /** Tier t holds the items of rate 2^-t. */
  private readonly tiers: number[][] = Array.from({ length: TIERS }, () => []);
  private readonly tierOf: Uint8Array;

  /** Rates are rounded up to a power of two. */
  constructor(count: number, rate: (item: number) => number) {
    this.tierOf = new Uint8Array(count);
    for (let item = 0; item < count; item++) {
      this.tierOf[item] = Math.min(Math.max(Math.floor(-log2(rate(item))), 0), TIERS - 1);
      this.tiers[this.tierOf[item]].push(item);
    }
  }

  rate(item: number): number {
    return 1 / (1 << this.tierOf[item]);
  }

  /** Writes the picked items into `out`, in no useful order, and returns how many there are. */
  pick(out: Int32Array, random: Random): number {
    let count = 0;
    for (const item of this.tiers[0]) out[count++] = item;
    for (let tier = 1; tier < TIERS; tier++) {
      const items = this.tiers[tier];
      if (items.length === 0) continue;
      // The gaps between picks are geometric.
      const meanGap = -1 / log1p(-pow(2, -tier));
      for (
        let i = Math.floor(meanGap * random.exponential());
        i < items.length;
        i += 1 + Math.floor(meanGap * random.exponential())
      ) {
        out[count++] = items[i];
      }
    }
    return count;
  }
}
