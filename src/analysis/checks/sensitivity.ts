import type { Prepared } from '../../data/prepare';
import type { Sensitivity } from '../../model/comparison';
import type { Warning } from '../../model/warning';
import { range } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import type { Context, Progress } from '../../numerics/tasks';
import { formatList } from '../../presentation/format';
import { independentPrior, oddsGiven } from '../../solvers/collapsed/model-prior';
import type { Posterior } from '../../solvers/posterior';
import { fitPrepared } from '../fit/pooling';
import { requireCapability, type Resolved } from '../request/resolve';
import { convergenceWarnings } from './fit-warnings';

/** Each prior's odds that a column matters, as a multiple of the fit's own. */
const PRIORS = [
  { label: 'Sparser', factor: 1 / 4 },
  { label: 'As fitted', factor: 1 },
  { label: 'Denser', factor: 4 },
];
const NOTABLE = 0.1;
const MOST_COLUMNS = 100;
/** A column that crosses one half by a smaller step than this was in doubt under every prior. */
const MATERIAL_CHANGE = 0.25;

function fragileColumns(columns: Sensitivity['columns']): Warning[] {
  const fragile = columns.filter(({ inclusion }) => {
    const [least, most] = [Math.min(...inclusion), Math.max(...inclusion)];
    return least < 0.5 && most >= 0.5 && most - least >= MATERIAL_CHANGE;
  });
  if (fragile.length === 0) return [];
  const names = formatList(fragile.map(({ column }) => column));
  return [{ code: 'prior-sensitive', message: `The verdict on ${names} depends on the prior.` }];
}

/**
 * Fits again under a sparser and a denser prior. `fitted` is the posterior under the request's own, which learns the
 * odds of a column from how many others are in. The two refits hold those odds fixed: if they went on learning, each
 * column let in would raise them again, and the change would be far larger than stated.
 */
export function priorSensitivity(
  prepared: Prepared,
  resolved: Resolved,
  fitted: Posterior | undefined,
  context: Context,
): Sensitivity {
  const { design, labels } = prepared;
  const { method, settings } = resolved;
  requireCapability(method, 'prior-sensitivity');
  const own = method.modelPrior?.(design, settings);
  if (!own || !fitted?.inclusion) throw new Error(`${method.id} has no prior on models to vary.`);
  const open = range(design.kept.length).filter((block) => !design.kept[block]);
  const sizeOf = (inclusion: Float64Array): number => open.reduce((sum, block) => sum + inclusion[block], 0);
  // Beside a column that is as likely in as out.
  const odds = oddsGiven(own, sizeOf(fitted.inclusion) - 0.5);
  const fits = PRIORS.map(({ label, factor }) => {
    const progress: Progress = (_, fraction) => context.progress(`Fitting a ${label.toLowerCase()} prior`, fraction);
    const modelPrior = independentPrior(open.length, factor * odds);
    const posterior =
      factor === 1
        ? fitted
        : scoped(() => fitPrepared(prepared, method, settings, { ...context, progress, modelPrior })).posterior;
    if (!posterior?.inclusion) throw new Error(`${method.id} gave no inclusion probabilities.`);
    const warnings = convergenceWarnings(posterior.convergence).map(({ code, message }) => ({
      code,
      message: `${label}: ${message}`,
    }));
    return { label, inclusion: posterior.inclusion, warnings };
  });
  const total = (block: number): number => fits.reduce((sum, { inclusion }) => sum + inclusion[block], 0);
  const columns = open
    .filter((block) => open.length <= 20 || fits.some(({ inclusion }) => inclusion[block] >= NOTABLE))
    .sort((a, b) => total(b) - total(a))
    .map((block) => ({
      column: labels.blocks[block],
      inclusion: fits.map(({ inclusion }) => Math.min(inclusion[block], 1)),
    }));
  return {
    priors: fits.map(({ label, inclusion }) => ({
      label,
      expectedSize: sizeOf(inclusion),
    })),
    columns: columns.slice(0, MOST_COLUMNS),
    warnings: [...fragileColumns(columns), ...fits.flatMap(({ warnings }) => warnings)],
  };
}
