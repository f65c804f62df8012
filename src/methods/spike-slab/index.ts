import type { Design } from '../../data/design';
import { hasTrait } from '../../families/list';
import { MOST_COLUMNS } from '../../solvers/collapsed/statistics';
import { uncorrelatedContrasts, type Bases } from '../../solvers/factors/bases';
import { sizeLimitWarning } from '../../solvers/size-limit';
import { barredFactorWarnings } from '../barred-factors';
import { inBasis } from '../in-basis';
import { defineMethod } from '../method';
import { generalisedPosterior } from './generalised';
import { linearPosterior } from './linear';
import { resolvePriors, spikeSlabSettings, type SpikeSlabSettings } from './settings';

/** Zellner's slabs are the same in every basis. */
function factorBases(design: Design, { slab }: SpikeSlabSettings): Bases {
  return slab === 'normal' ? uncorrelatedContrasts(design, !hasTrait(design, 'conjugate')) : new Map();
}

export const spikeSlab = defineMethod({
  id: 'spike-slab',
  title: 'Spike and slab',
  summary: 'Start here: a probability that each variable matters, and intervals that allow for not knowing which do.',
  model:
    'Each predictor was either left out or given a coefficient from a slab prior, and the posterior was averaged over all such models.',
  citations: ['A Bayesian decision-theoretic approach to sparse estimation'],
  needs: ['concave'],
  rules: ['mpm-sets', 'mpm', 'apm', 'bd-fd', 'bd-is', 'bd-l1', 'fdr'],
  capabilities: ['keep', 'weights', 'multiple-imputation', 'prior-sensitivity'],
  settings: spikeSlabSettings,
  modelPrior: (design, settings) => resolvePriors(design, settings).prior,
  fit: inBasis(factorBases, (design, settings, context) => {
    const { slab, prior: own, resolved } = resolvePriors(design, settings);
    const prior = context.modelPrior ?? own;
    const posterior = hasTrait(design, 'conjugate')
      ? linearPosterior(design, slab, prior, settings, context)
      : generalisedPosterior(design, slab, prior, settings.draws, context);
    const isFull = posterior.draws.some(({ columns }) => columns.length >= MOST_COLUMNS);
    const barred = settings.slab === 'normal' ? [] : barredFactorWarnings(design, posterior.inclusion, context.labels);
    return { posterior, resolved, warnings: isFull ? [sizeLimitWarning(MOST_COLUMNS), ...barred] : barred };
  }),
});
