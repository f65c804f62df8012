// What a fit has learned of its family's own parameters.
import type { Design } from '../../data/design';
import type { ParameterValues } from '../../families/family';
import { familyOf } from '../../families/list';
import type { Fit } from '../../methods/method';
import type { Detail } from '../../model/diagnostics';
import { centralInterval, quantile } from '../../numerics/quantiles';
import type { Posterior } from '../../solvers/posterior';

function drawsOf({ draws }: Posterior, k: number): Float64Array {
  return Float64Array.from(draws, ({ parameters }) => parameters?.[k] ?? NaN);
}

/** The posterior medians, or those that a path was fitted under. */
export function fittedParameters(design: Design, { posterior, parameters = design.parameters }: Fit): ParameterValues {
  return posterior ? parameters.map((_, k) => quantile(drawsOf(posterior, k), 0.5)) : parameters;
}

/** `design` has the fitted parameters. */
export function parameterDetails(design: Design, posterior: Posterior | undefined): Detail[] {
  return familyOf(design).parameters.map(({ id, label, explanation, report }, k) => {
    const interval = posterior ? centralInterval(drawsOf(posterior, k), 0.95) : [];
    return {
      id,
      title: label,
      explanation,
      headings: posterior ? ['Median', '2.5%', '97.5%'] : ['Estimate'],
      rows: [[design.parameters[k], ...interval].map(report)],
    };
  });
}
