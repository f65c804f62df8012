import { z } from 'zod';
import { candidateCount } from '../../data/design';
import { Refusal } from '../../model/refusal';
import type { Warning } from '../../model/warning';
import { sample } from '../../solvers/chains/sample';
import { everyLevel } from '../../solvers/factors/bases';
import { CovariateProjection } from '../../solvers/linear-model';
import type { Draw, Posterior } from '../../solvers/posterior';
import { planFor, prepareRegression } from '../../solvers/scale-mixture/regression';
import { affordableDraws } from '../../solvers/sweep-plan';
import { inBasis } from '../in-basis';
import { defineMethod, drawsSetting } from '../method';
import { jumpSampler, MONITORS } from './chain';
import { paperPrior, priorOnModels, properPrior } from './prior';

const EXPECTED_SIZE = 1;
/** A chain that has collapsed never converges. */
const MOST_DRAWS_AS_PRINTED = 20_000;

const settings = z.object({
  prior: z
    .enum(['proper', 'paper'])
    .default('proper')
    .describe('The paper’s prior is improper and favours large models; it is here for comparison.'),
  expectedSize: z
    .number()
    .positive()
    .optional()
    .describe(`The number of variables that the proper prior expects; ${EXPECTED_SIZE} by default.`),
  draws: drawsSetting,
});

/** The paper's posterior has infinite mass at β = 0, and with many columns nearly all of the rest on the full model. */
function collapseWarnings({ draws, inclusion }: Posterior, observations: number): Warning[] {
  const vanishes = ({ values, sigma }: Draw): boolean =>
    values.every((value) => Math.abs(value) < (0.1 * sigma) / Math.sqrt(observations));
  const atZero = draws.filter(vanishes).length > 0.05 * draws.length;
  const full = inclusion !== null && inclusion.length > 1 && inclusion.every((probability) => probability >= 0.5);
  if (!atZero && !full) return [];
  const symptom = atZero ? 'onto coefficients of zero, where it is improper' : 'onto models that hold every column';
  const message = `The paper’s prior has collapsed ${symptom}, so the inclusion probabilities say little about which columns matter. Use prior=proper.`;
  return [{ code: 'collapsed-prior', message }];
}

export const rjLasso = defineMethod({
  id: 'rj-lasso',
  title: 'Reversible-jump lasso',
  summary: 'Use it for inclusion probabilities with lasso-like shrinkage of the effects that are in the model.',
  model:
    'Linear regression with a Poisson prior on the number of variables and Laplace priors on their coefficients, sampled by reversible-jump MCMC.',
  citations: ['The Bayesian lasso by reversible-jump MCMC (2011)'],
  needs: ['conjugate'],
  rules: ['mpm', 'mpm-sets', 'apm', 'bd-fd', 'bd-is', 'bd-l1', 'fdr'],
  capabilities: ['keep', 'weights', 'multiple-imputation', 'prior-sensitivity'],
  settings,

  modelPrior(design, given) {
    if (given.prior === 'paper') throw new Refusal('The paper’s prior has no expected size to vary. Use prior=proper.');
    return priorOnModels(properPrior(given.expectedSize ?? EXPECTED_SIZE), candidateCount(design));
  },

  fit: inBasis(everyLevel, (design, given, context) => {
    const asPrinted = given.prior === 'paper';
    if (asPrinted && given.expectedSize !== undefined) {
      throw new Refusal('expectedSize does not apply to prior=paper. Leave it out, or use prior=proper.');
    }
    const { expectedSize = EXPECTED_SIZE } = given;
    const prior = asPrinted ? paperPrior : properPrior(expectedSize);
    const projection = new CovariateProjection(design);
    const regression = prepareRegression(projection.model, context);
    const plan = planFor(regression, MONITORS, given.draws);
    if (asPrinted) plan.mostDraws = Math.min(affordableDraws(plan.stepCost), MOST_DRAWS_AS_PRINTED);
    const modelPrior = context.modelPrior ?? priorOnModels(prior, candidateCount(design));
    const posterior = sample(jumpSampler, { regression, prior, modelPrior, warmUp: plan.warmUp }, plan, context);
    return {
      posterior: projection.restorePosterior(posterior, context.seed),
      resolved: asPrinted ? undefined : { expectedSize },
      warnings: asPrinted ? collapseWarnings(posterior, design.observations) : [],
    };
  }),
});
