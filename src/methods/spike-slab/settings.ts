import { z } from 'zod';
import { candidateCount, type Design } from '../../data/design';
import { responseTotal } from '../../families/deviance';
import { familyOf, hasTrait } from '../../families/list';
import { Refusal } from '../../model/refusal';
import type { Settings } from '../../model/request';
import { log } from '../../numerics/elementary';
import { betaBinomialPrior, independentPrior, type ModelPrior } from '../../solvers/collapsed/model-prior';
import { fixedGSlab, hyperGSlab, linkSlab, normalSlab, type Slab } from '../../solvers/collapsed/slab';
import { drawsSetting } from '../method';

const positive = z.number().positive().optional();

export const spikeSlabSettings = z.object({
  slab: z
    .enum(['normal', 'g', 'hyper-g', 'hyper-g-n'])
    .default('normal')
    .describe('The prior on the size of an effect that is in the model.'),
  g: positive.describe("For slab=g: Zellner's g. The number of rows by default."),
  modelPrior: z
    .enum(['beta-binomial', 'uniform'])
    .default('beta-binomial')
    .describe('The prior on which variables are in. beta-binomial learns how many are; uniform expects half of them.'),
  priorA: positive.describe('For beta-binomial: a larger value expects more variables. 1 by default.'),
  priorB: positive.describe(
    'For beta-binomial: a larger value expects fewer variables. By default the square root of their number, or more if rows are few.',
  ),
  sampler: z
    .enum(['auto', 'enumerate', 'mcmc', 'tempered'])
    .default('auto')
    .describe(
      'enumerate is exact; mcmc, also called tempered, runs Markov chains; auto enumerates when that is quick.',
    ),
  draws: drawsSetting,
});
export type SpikeSlabSettings = z.infer<typeof spikeSlabSettings>;

export interface Priors {
  slab: Slab;
  prior: ModelPrior;
  resolved: Settings;
}

/**
 * The prior expects about √p variables, but no more than half of the n / (2 log p) that the rows could identify. For
 * two classes n is twice the size of the smaller one.
 */
function defaultPriorB(design: Design): number {
  const { observations } = design;
  const blocks = Math.max(candidateCount(design), 1);
  const events = responseTotal(design);
  const information = familyOf(design).isBinary ? 2 * Math.min(events, observations - events) : observations;
  return Math.max(Math.sqrt(blocks), (4 * blocks * log(blocks)) / information);
}

function checkTogether(design: Design, settings: SpikeSlabSettings): void {
  if (settings.g !== undefined && settings.slab !== 'g')
    throw new Refusal('The setting g applies to slab=g alone. Set that too, or leave g out.');
  if (settings.modelPrior === 'uniform' && (settings.priorA ?? settings.priorB) !== undefined) {
    throw new Refusal('priorA and priorB apply to modelPrior=beta-binomial alone. Use that prior, or leave them out.');
  }
  if (hasTrait(design, 'conjugate')) return;
  const { family } = design;
  if (settings.slab !== 'normal')
    throw new Refusal(`slab=${settings.slab} needs the gaussian family. For ${family}, use slab=normal.`);
  if (settings.sampler === 'enumerate')
    throw new Refusal(`sampler=enumerate needs the gaussian family. For ${family}, use sampler=auto.`);
}

function slabOf(design: Design, { slab, g = design.observations }: SpikeSlabSettings): Slab {
  const { observations } = design;
  if (!hasTrait(design, 'conjugate')) return linkSlab(observations, familyOf(design).effectScale);
  if (slab === 'normal') return normalSlab(observations);
  return slab === 'g' ? fixedGSlab(g) : hyperGSlab(slab === 'hyper-g' ? 1 : observations);
}

export function resolvePriors(design: Design, settings: SpikeSlabSettings): Priors {
  checkTogether(design, settings);
  const slab = slabOf(design, settings);
  const blocks = candidateCount(design);
  const resolved: Settings = settings.slab === 'g' ? { g: slab.scales[0] } : {};
  if (settings.modelPrior === 'uniform') return { slab, prior: independentPrior(blocks), resolved };
  const { priorA = 1, priorB = defaultPriorB(design) } = settings;
  return { slab, prior: betaBinomialPrior(blocks, priorA, priorB), resolved: { ...resolved, priorA, priorB } };
}
