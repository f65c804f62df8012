import { range, uninitialised } from '../../numerics/arrays';
import { exp, pow, squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { Random } from '../../numerics/random';
import { defineTask, type Context } from '../../numerics/tasks';
import type { ModelPrior } from '../../solvers/collapsed/model-prior';
import { Scorer } from '../../solvers/collapsed/scorer';
import { coarsened, exponentiate, logSumExp, type Slab } from '../../solvers/collapsed/slab';
import type { Statistics } from '../../solvers/collapsed/statistics';
import type { Draw, Posterior } from '../../solvers/posterior';
import { ModelSubtree, orderOfEntry, type Enumeration, type Sums } from './model-subtree';

/** A subtree of 2¹⁴ models stays in the processor's cache. */
const FREE_BLOCKS = 14;
const MOST_SHARES = 256;
const LEAST_SHARE = 8;
const DEFAULT_DRAWS = 4000;
const MOST_DRAWS = 100_000;
const COST_PER_MODEL = 100;

/** How many marginal likelihoods an enumeration works out. */
export function enumerationSize(blocks: number, slab: Slab): number {
  return pow(2, blocks) * coarsened(slab).scales.length;
}

/** The subtrees from `first` up to `end`, which one thread takes at a time. */
interface Share extends Enumeration {
  first: number;
  end: number;
}

/** The sums are in units of exp(`logUnit`). */
interface Totals extends Sums {
  logUnit: number;
  /** Per subtree. */
  logTotals: number[];
}

const KEYS = ['inclusion', 'mean', 'meanSquare'] as const;

/** Adds `part` to `total`, in the larger of their units. */
function absorb(total: Totals, part: Totals): Totals {
  total.logTotals.push(...part.logTotals);
  if (part.logUnit === -Infinity) return total;
  const logUnit = Math.max(total.logUnit, part.logUnit);
  const [own, other] = [exp(total.logUnit - logUnit), exp(part.logUnit - logUnit)];
  for (const key of KEYS) total[key].forEach((sum, j) => (total[key][j] = own * sum + other * part[key][j]));
  return Object.assign(total, { logUnit, weight: own * total.weight + other * part.weight });
}

const sumTask = defineTask('spike-slab sums', (share: Share): Totals => {
  const models = new ModelSubtree(share);
  const totalsOf = (subtree: number): Totals => {
    const logTotal = models.weigh(subtree);
    return { logTotals: [logTotal], logUnit: models.logUnit, ...models.sums() };
  };
  return range(share.end - share.first)
    .map((i) => totalsOf(share.first + i))
    .reduce(absorb);
});

/** Each subtree that has draws, with their places in its cumulative probability. */
type Places = Map<number, number[]>;

const drawTask = defineTask('spike-slab draws', ({ share, places }: { share: Share; places: Places }): number[] => {
  const models = new ModelSubtree(share);
  return [...places].flatMap(([subtree, own]) => {
    models.weigh(subtree);
    return models.modelsAt(own);
  });
});

function sharesOf(statistics: Statistics, slab: Slab, prior: ModelPrior): Share[] {
  // A normal slab needs an elimination for each scale.
  const single = (scale: number, i: number): Slab => ({ ...slab, scales: [scale], logPrior: [slab.logPrior[i]] });
  const slabs = slab.kind === 'normal' ? slab.scales.map(single) : [slab];
  const fixedBlocks = Math.max(prior.length - FREE_BLOCKS, 0);
  const subtrees = pow(2, fixedBlocks);
  const length = Math.max(LEAST_SHARE, Math.ceil((subtrees * slabs.length) / MOST_SHARES));
  return slabs.flatMap((own) =>
    range(Math.ceil(subtrees / length)).map((s) => {
      const [first, end] = [s * length, Math.min((s + 1) * length, subtrees)];
      return { statistics, slab: own, prior, fixedBlocks, first, end };
    }),
  );
}

/** A systematic sample: draws fall at even steps along the cumulative probability of all the subtrees. */
function placeDraws(shares: Share[], logTotals: number[], count: number, random: Random): Places[] {
  const logEvidence = logSumExp(logTotals);
  let [untilNext, index] = [random.uniform() / count, 0];
  return shares.map(({ first, end }) => {
    const places: Places = new Map();
    for (let subtree = first; subtree < end; subtree++) {
      const probability = exp(logTotals[index++] - logEvidence);
      const own: number[] = [];
      for (; untilNext < probability; untilNext += 1 / count) own.push(untilNext / probability);
      untilNext -= probability;
      if (own.length > 0) places.set(subtree, own);
    }
    return places;
  });
}

/** A draw of the scale, σ and β for each listed model. */
function drawCoefficients({ statistics, slab }: Enumeration, masks: number[], random: Random): Draw[] {
  return scoped(() => {
    const scorer = new Scorer(statistics, slab.kind, slab.scales[0]);
    const values = uninitialised(statistics.capacity);
    const scaleWeights = new Float64Array(slab.scales.length);
    let columns = new Int32Array(0);
    const blocks = orderOfEntry(statistics);
    return masks.map((mask, d) => {
      if (d === 0 || mask !== masks[d - 1]) {
        scorer.reset(blocks.filter((block) => mask & (1 << block)));
        columns = scorer.columns.slice(0, scorer.size);
        slab.scales.forEach((scale, i) => (scaleWeights[i] = slab.logPrior[i] + scorer.logBayesFactor(scale)));
        exponentiate(scaleWeights);
      }
      scorer.setScale(slab.scales[random.categorical(scaleWeights)]);
      const sigma = scorer.draw(values, random);
      const drawn = new Float32Array(scorer.size);
      for (let a = 0; a < drawn.length; a++) drawn[a] = values[a];
      return { intercept: 0, sigma, columns, values: drawn };
    });
  });
}

/** The exact posterior, by summing over all models. Only the draws, which give the intervals, are random. */
export function enumerate(
  statistics: Statistics,
  slab: Slab,
  prior: ModelPrior,
  draws: number | undefined,
  context: Context,
): Posterior {
  const shares = sharesOf(statistics, coarsened(slab), prior);
  const cost = COST_PER_MODEL * enumerationSize(prior.length, slab);
  const onProgress = (finished: number): void => context.progress('Scoring every model', finished / shares.length);
  const totals = context.workers.map(sumTask, shares, { cost, onProgress }).reduce(absorb);
  const mean = totals.mean.map((sum) => sum / totals.weight);

  const random = new Random(context.seed, 'enumeration');
  const drawn = placeDraws(shares, totals.logTotals, Math.min(draws ?? DEFAULT_DRAWS, MOST_DRAWS), random)
    .map((places, s) => ({ share: shares[s], places }))
    .filter(({ places }) => places.size > 0);
  const drawnSubtrees = drawn.reduce((count, { places }) => count + places.size, 0);
  const masks = context.workers.map(drawTask, drawn, { cost: (cost * drawnSubtrees) / totals.logTotals.length });
  return {
    kind: 'model-averaged',
    inclusion: totals.inclusion.map((sum) => Math.min(sum / totals.weight, 1)),
    intercept: 0,
    mean,
    sd: totals.meanSquare.map((sum, j) => Math.sqrt(Math.max(sum / totals.weight - squared(mean[j]), 0))),
    ess: null,
    draws: random.shuffle(drawn.flatMap(({ share }, s) => drawCoefficients(share, masks[s], random))),
    convergence: null,
    traces: [],
  };
}
