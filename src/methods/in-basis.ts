import type { Design } from '../data/design';
import type { Bases } from '../solvers/factors/bases';
import { ChangeOfBasis } from '../solvers/factors/change-of-basis';
import type { Fit, MethodContext } from './method';

type Fitter<Settings> = (design: Design, settings: Settings, context: MethodContext) => Fit;

/** Makes a method's `fit` work on factors in the `basesOf` that suit its prior, and answer in the design's own columns. */
export function inBasis<Settings>(
  basesOf: (design: Design, settings: Settings) => Bases,
  fit: Fitter<Settings>,
): Fitter<Settings> {
  return (design, settings, context) => {
    const bases = basesOf(design, settings);
    if (bases.size === 0) return fit(design, settings, context);
    const change = new ChangeOfBasis(design, bases);
    const { posterior, path, ...rest } = fit(change.design, settings, {
      ...context,
      labels: change.relabel(context.labels),
    });
    return {
      ...rest,
      posterior: posterior && change.restorePosterior(posterior),
      path: path && { ...path, points: path.points.map((point) => change.restoreEstimate(point)) },
    };
  };
}
