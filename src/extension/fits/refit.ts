// Whether fitting a stored result's request again gives that result. Another version of Sparsefit may not.
import type { Recipe } from '../../model/protocol/calls';
import type { View } from '../../model/request';
import type { FitResult } from '../../model/result';
import { resultDifferences } from '../../presentation/differences';
import type { QueuedWork } from './worklist';

export interface Refit {
  recipe: Recipe;
  result: FitResult;
}

export const REFIT_DIFFERS =
  "This needs the stored fit's draws, which cannot be made again: a refit gives other numbers. " +
  'Open the new fit from the panel, and use that.';

async function underView({ engine, report }: QueuedWork, { recipe, result }: Refit, view: View): Promise<Refit> {
  const { applyUpdate } = await import('../../model/protocol/update');
  const update = await engine.call('view', { from: recipe.request.view ?? {}, to: view }, report);
  return { recipe: { ...recipe, request: { ...recipe.request, view } }, result: applyUpdate(result, update) };
}

/** Brings the child's latest fit under the view of the stored result, and says in sentences how the two then differ. */
export async function checkRefit(
  job: QueuedWork,
  fitted: Refit,
  stored: FitResult,
  view: View,
): Promise<{ refit: Refit; differences: string[] }> {
  const { point, ...rule } = view;
  let refit = await underView(job, fitted, rule);
  // The new path may be shorter.
  if (point !== undefined && point < refit.result.path.points.length) refit = await underView(job, refit, view);
  return { refit, differences: resultDifferences(stored, refit.result) };
}
