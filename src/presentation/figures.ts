import type { Comparison, Sensitivity } from '../model/comparison';
import type { FigureName, FitResult } from '../model/result';

/** All that the figures are drawn from. */
export interface Findings {
  result: FitResult;
  comparison: Comparison | null;
  sensitivity: Sensitivity | null;
}

export const FIGURES: Record<FigureName, { title: string; caption: string }> = {
  variables: {
    title: 'Effects',
    caption: 'Standardised estimates, with intervals where the method has them. Grey is not selected.',
  },
  path: { title: 'Path', caption: 'Standardised estimates from the sparsest model on, above the criterion.' },
  residuals: {
    title: 'Residuals',
    caption: 'A curve or a funnel shows something that the model misses.',
  },
  roc: { title: 'ROC curve', caption: 'Events found against false alarms, in the fitted rows.' },
  calibration: {
    title: 'Calibration',
    caption: 'Points near the diagonal mean that predictions can be taken at face value.',
  },
  traces: { title: 'Traces', caption: 'One line for each chain. They should overlap, with no drift.' },
  sensitivity: { title: 'Prior sensitivity', caption: 'Inclusion probabilities under a sparser and a denser prior.' },
  comparison: { title: 'Cross-validated error', caption: 'Error on held-out rows, with one standard error each way.' },
};

export function availableFigures({ result, comparison, sensitivity }: Findings): FigureName[] {
  const { residuals, roc, calibration, traces } = result.diagnostics;
  const present: Record<FigureName, unknown> = {
    variables: result.variables.length,
    path: result.path.points.length,
    residuals,
    roc,
    calibration,
    traces: traces.length,
    sensitivity: sensitivity?.columns.length,
    comparison,
  };
  return (Object.keys(FIGURES) as FigureName[]).filter((name) => present[name]);
}
