// Split R-hat and effective sample size, as in Gelman et al., "Bayesian Data Analysis", third edition, chapter 11.
import { segment, uninitialised, type Vector } from './arrays';
import { log10, squared } from './elementary';
import { scoped } from './heap';
import { dot, shiftAndScale, sum } from './vectors';

export interface Mixing {
  rhat: number;
  ess: number;
}

const MOST_LAGS = 64;
const BATCH = 8;

interface Halves {
  /** Each less its own mean. */
  centred: Vector[];
  length: number;
  within: number;
  /** The estimate of the variance that also counts the disagreement between the halves. */
  pooled: number;
}

function describe(halves: Vector[]): Halves {
  const { length } = halves[0];
  const means = halves.map((half) => sum(half) / length);
  const centred = halves.map((half, h) => {
    const out = uninitialised(length);
    shiftAndScale(out, half, -means[h], 1);
    return out;
  });
  const within = centred.reduce((total, half) => total + dot(half, half), 0) / (halves.length * (length - 1));
  const grand = means.reduce((total, mean) => total + mean) / means.length;
  const between = means.reduce((total, mean) => total + squared(mean - grand), 0) / (means.length - 1);
  return { centred, length, within, pooled: (within * (length - 1)) / length + between };
}

function autocorrelation({ centred, length, within, pooled }: Halves, lag: number): number {
  if (lag === 0) return 1;
  let products = 0;
  for (const half of centred) products += dot(segment(half, lag, length), half);
  return 1 - (within - products / (centred.length * length)) / pooled;
}

function batchMeans(half: Vector): Vector {
  const means = uninitialised(Math.floor(half.length / BATCH));
  for (let b = 0; b < means.length; b++) {
    let total = 0;
    for (let i = 0; i < BATCH; i++) total += half[b * BATCH + i];
    means[b] = total / BATCH;
  }
  return means;
}

/** The variance of the overall mean, by Geyer's initial monotone sequence. */
function varianceOfMean(halves: Vector[], described: Halves = describe(halves)): number {
  const count = halves.length * described.length;
  let time = -1;
  let previous = Infinity;
  for (let lag = 0; lag + 3 < described.length; lag += 2) {
    // A slow chain is summarised by its batch means, which keeps the cost linear in its length.
    if (lag >= MOST_LAGS && described.length >= BATCH * MOST_LAGS) return varianceOfMean(halves.map(batchMeans));
    const pair = autocorrelation(described, lag) + autocorrelation(described, lag + 1);
    if (!(pair > 0)) break;
    previous = Math.min(previous, pair);
    time += 2 * previous;
  }
  return (described.pooled * Math.max(time, 1 / log10(count))) / count;
}

/** How well chains of equal length agree. Null where that has no answer: too few draws, or a constant. */
export function mixing(chains: Vector[]): Mixing | null {
  const length = Math.floor(chains[0].length / 2);
  if (length < 4) return null;
  const halves = chains.flatMap((chain) => [
    segment(chain, 0, length),
    segment(chain, chain.length - length, chain.length),
  ]);
  // The halves are what counts: they leave out the middle draw of an odd chain, which may be the only one to differ.
  if (halves.every((half) => half.every((value) => value === halves[0][0]))) return null;
  return scoped(() => {
    const described = describe(halves);
    return {
      rhat: Math.sqrt(described.pooled / described.within),
      ess: described.pooled / varianceOfMean(halves, described),
    };
  });
}
