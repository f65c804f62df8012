import { exp, log, pow, squared } from './elementary';

function mix(state: number, value: number): number {
  let hash = Math.imul(state ^ value, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function hashText(start: number, text: string): number {
  let hash = start;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

/** A seed of its own for a named part of the work, such as a fold or a response. */
export function deriveSeed(seed: number, ...labels: (string | number)[]): number {
  return hashText(0x2545f491, [seed, ...labels].join('\n')) >>> 0;
}

/**
 * Seeded random numbers from the generator sfc32. Each chain or fold names its own stream, as in
 * `new Random(seed, 'fold', 3)`, so that the order in which threads run changes nothing.
 */
export class Random {
  private readonly state: Int32Array;
  private spareNormal = NaN;

  constructor(seed: number, ...labels: (string | number)[]) {
    const name = [seed, ...labels].join('\n');
    this.state = Int32Array.of(hashText(1, name), hashText(0x6a09e667, name), hashText(0x3c6ef372, name), 1);
    for (let i = 0; i < 12; i++) this.uniform();
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const bits = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + bits;
    return ((bits >>> 0) + 0.5) * 2 ** -32;
  }

  /** One of 0, …, count - 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * log(radius)) / radius);
      this.spareNormal = v * factor;
      return u * factor;
    }
  }

  exponential(): number {
    return -log(this.uniform());
  }

  /** With rate 1, by Marsaglia and Tsang's rejection method. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * pow(this.uniform(), 1 / shape);
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const z = this.normal();
      const root = 1 + c * z;
      const cube = root * root * root;
      if (root > 0 && log(this.uniform()) < 0.5 * z * z + d * (1 - cube + log(cube))) return d * cube;
    }
  }

  inverseGamma(shape: number, scale: number): number {
    return scale / this.gamma(shape);
  }

  /**
   * A Laplace variable of scale b is a normal one whose variance is exponential with mean 2b². This is that variance
   * given the variable. Its reciprocal is inverse Gaussian, drawn by the method of Michael, Schucany and Haas,
   * rearranged so that it holds at a value of zero too.
   */
  laplaceVariance(value: number, scale: number): number {
    const size = Math.abs(value) / scale;
    const half = squared(this.normal()) / 2;
    const root = size + half + Math.sqrt(half * (half + 2 * size));
    return scale * scale * (this.uniform() * (root + size) < root ? root : (size * size) / root);
  }

  /** Counts unit-rate arrivals up to time `mean`, leaping over most of them by gamma waiting times. */
  poisson(mean: number): number {
    let count = 0;
    let remaining = mean;
    // A leap ten standard deviations short of the end overshoots with a chance below 1e-18.
    while (remaining > 200) {
      const arrivals = Math.floor(remaining - 10 * Math.sqrt(remaining));
      remaining -= this.gamma(arrivals);
      count += arrivals;
    }
    while ((remaining -= this.exponential()) > 0) count++;
    return count;
  }

  /** Counts the uniform draws below `chance`, halving the trials again and again by drawing their median from a beta. */
  binomial(trials: number, chance: number): number {
    if (chance >= 1) return trials;
    let [count, left, limit] = [0, trials, chance];
    while (left > 16) {
      const rank = Math.ceil(left / 2);
      const below = this.gamma(rank);
      const median = below / (below + this.gamma(left + 1 - rank));
      if (median < limit) [count, left, limit] = [count + rank, left - rank, (limit - median) / (1 - median)];
      else [left, limit] = [rank - 1, limit / median];
    }
    for (; left > 0; left--) if (this.uniform() < limit) count++;
    return count;
  }

  /** An index drawn in proportion to its weight. */
  categorical(weights: ArrayLike<number>): number {
    let total = 0;
    for (let i = 0; i < weights.length; i++) total += weights[i];
    let remaining = this.uniform() * total;
    let i = 0;
    while (i < weights.length - 1 && (remaining -= weights[i]) > 0) i++;
    return i;
  }

  /** Metropolis and Hastings' test: true with probability min(1, exp(logRatio)), and false for NaN. */
  accepts(logRatio: number): boolean {
    return logRatio >= 0 || this.uniform() < exp(logRatio);
  }

  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.integer(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}
