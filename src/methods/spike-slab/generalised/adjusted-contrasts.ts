// Two columns can be near copies only once the kept columns are regressed out. The chain sees them unadjusted, so such
// contrasts are sought beforehand, by least squares on the response as it stands.
import { correlatedPairs } from '../../../data/correlation/pairs';
import { keptColumns, standardisePredictors, type Design } from '../../../data/design';
import { Refusal } from '../../../model/refusal';
import { asColumn, vectorOf } from '../../../numerics/arrays';
import { scoped } from '../../../numerics/heap';
import type { Context } from '../../../numerics/tasks';
import { sufficientStatistics } from '../../../solvers/collapsed/statistics';
import { CovariateProjection } from '../../../solvers/linear-model';
import { contrastStart } from '../../../solvers/model-search/contrast-start';
import type { Contrast } from '../../../solvers/model-search/contrasts';

export function adjustedContrasts(design: Design, context: Context): Contrast[] {
  if (keptColumns(design).length === 0) return [];
  try {
    return scoped(() => {
      const y = standardisePredictors(asColumn(vectorOf(design.y)), design.weights).x.values;
      const { model, blocks } = new CovariateProjection({ ...design, y });
      const statistics = sufficientStatistics(model, context.workers, 'few');
      const pairs = correlatedPairs(statistics.products, model.blockStarts, context);
      const { contrasts = [] } = contrastStart(statistics, pairs, context.seed) ?? {};
      return contrasts.map(({ first, second, correlation }) => ({
        first: blocks[first],
        second: blocks[second],
        correlation,
      }));
    });
  } catch (error) {
    // Least squares refuses kept columns that depend on each other, which their proper prior allows here.
    if (error instanceof Refusal) return [];
    throw error;
  }
}
