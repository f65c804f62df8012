// The settings by which the penalised methods are tuned, and what they mean together.
import { z } from 'zod';
import { caseCount } from '../data/cases';
import type { Design } from '../data/design';
import { Refusal } from '../model/refusal';
import type { Settings } from '../model/request';
import type { Context } from '../numerics/tasks';
import { usualExtent, type Extent } from '../solvers/penalised/path';
import { FOLDS, requireEventsToHoldOut } from '../solvers/validation/folds';
import { largestJudgeable } from '../solvers/validation/size-cap';
import { ebicJudge, tunePath, type PathProblem, type Tuned, type Tuning } from '../solvers/validation/tune';

export const foldsSetting = z
  .int()
  .min(2)
  .max(100)
  .optional()
  .describe(`The number of cross-validation folds. ${FOLDS} by default.`);

export const penaltySettings = z.object({
  tuning: z
    .enum(['cv', 'cv-1se', 'ebic'])
    .optional()
    .describe(
      'How lambda is chosen: the least cross-validation error (cv, the default), the sparsest model within one standard error of that, or the extended BIC.',
    ),
  lambda: z
    .number()
    .positive()
    .optional()
    .describe('Fixes the penalty, in the units of glmnet, in place of tuning it.'),
  folds: foldsSetting,
});
export type PenaltySettings = z.infer<typeof penaltySettings>;

/** `key` is the setting that fixes the tuning parameter. */
export function fixedAndTuned(key: string): Refusal {
  return new Refusal(`${key} fixes what tuning would choose, so the two cannot go together. Set only one of them.`);
}

export function foldsWithoutValidation(): Refusal {
  return new Refusal('folds applies only to tuning by cross-validation. Leave it out, or set tuning=cv.');
}

/** `remedy` is a sentence on how to do without cross-validation, for data that cannot have it. */
export function foldTuning(
  design: Design,
  folds: number | undefined,
  remedy: string,
  oneStandardError = false,
): Tuning {
  const cases = caseCount(design);
  if (folds !== undefined && folds > cases) {
    const unit = cases === design.x.rows ? 'rows' : 'cases';
    throw new Refusal(`There are only ${cases} ${unit} for ${folds} folds. Set folds to at most that.`);
  }
  requireEventsToHoldOut(design, remedy);
  return { by: 'folds', count: Math.min(folds ?? FOLDS, cases), oneStandardError };
}

export function tuningOf(design: Design, { tuning, lambda, folds }: PenaltySettings): Tuning {
  if (lambda !== undefined && tuning !== undefined) throw fixedAndTuned('lambda');
  if (lambda === undefined && tuning !== 'ebic') {
    return foldTuning(design, folds, 'Set tuning=ebic, or fix lambda.', tuning === 'cv-1se');
  }
  if (folds !== undefined) throw foldsWithoutValidation();
  return lambda === undefined ? { by: 'judge', judge: ebicJudge(design) } : { by: 'user', position: lambda };
}

/** A penalty that stops shrinking interpolates wide data long before the grid ends. */
export function unshrunkExtent(design: Design): Extent {
  const extent = usualExtent(design);
  return { ...extent, largest: design.x.columns >= extent.cases ? largestJudgeable(design) : Infinity };
}

/** The path of a penalty whose parameter is λ, by default in the response's units. */
export function fitPenalised<Options>(
  design: Design,
  problem: Omit<PathProblem<Options>, 'label' | 'unit'> & { unit?: number },
  settings: PenaltySettings,
  context: Context,
): Tuned & { resolved: Settings } {
  const tuning = tuningOf(design, settings);
  const tuned = tunePath(design, { label: 'λ', unit: design.responseScale, ...problem }, tuning, context);
  const resolved: Settings = tuning.by === 'folds' ? { tuning: settings.tuning ?? 'cv', folds: tuning.count } : {};
  return { ...tuned, resolved };
}
