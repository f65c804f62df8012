// Warnings that any method can earn. Most are about the data, so they judge an unpenalised fit of the selected columns,
// which finds what the checks of the design cannot afford to search for.
import type { Design } from '../../data/design';
import type { Prepared } from '../../data/prepare';
import { unexplainedDeviance } from '../../families/deviance';
import { familyOf } from '../../families/list';
import { quoted, quotedList } from '../../formats/names';
import type { Convergence } from '../../model/diagnostics';
import type { Warning } from '../../model/warning';
import { squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { formatCount, formatNumber } from '../../presentation/format';
import { ESS_TARGET, RHAT_LIMIT } from '../../solvers/chains/diagnose';
import { linearPredictor, type Estimate } from '../../solvers/estimate';
import { project } from '../../solvers/penalised/project';

/** Residual variance, as a share of the response's, that rounding a copied column could leave. */
const EXACT = 1e-6;
const MOST_REFITTED_COLUMNS = 300;
const NOTABLE_DISPERSION = 1.5;

/** Joins lists of warnings, leaving out those whose code an earlier list has used. */
export function onePerCode(lists: Warning[][]): Warning[] {
  return lists.reduce(
    (all, list) => [...all, ...list.filter(({ code }) => !all.some((seen) => seen.code === code))],
    [],
  );
}

export function convergenceWarnings(convergence: Convergence | null | undefined): Warning[] {
  if (!convergence || convergence.converged) return [];
  const { draws, worstRhat, leastEss } = convergence;
  const evidence =
    worstRhat === null || leastEss === null
      ? ''
      : ` (R-hat ${worstRhat.toFixed(3)}, which should be below ${RHAT_LIMIT}; ` +
        `${Math.floor(leastEss)} effective draws, which should be ${ESS_TARGET} or more)`;
  const message =
    `The chains had not converged after ${formatCount(draws, 'draw')}${evidence}, ` +
    'so probabilities and intervals may be off. Raise the setting draws.';
  return [{ code: 'not-converged', message }];
}

/** The names of the variables that carry an estimate, the largest first. */
function namesOf({ labels }: Prepared, { columns, values }: Estimate): string {
  const sizes = Array.from(columns, (j, a) => ({ j, size: Math.abs(values[a]) })).sort((a, b) => b.size - a.size);
  return quotedList(sizes.filter(({ size }) => size > 1e-3 * sizes[0].size).map(({ j }) => labels.variables[j]));
}

function refit(design: Design, estimate: Estimate): Estimate {
  const isFeasible = estimate.columns.length <= Math.min(MOST_REFITTED_COLUMNS, design.x.rows - 2);
  return isFeasible ? project(design, estimate.columns) : estimate;
}

function exactFit(prepared: Prepared, estimate: Estimate): Warning[] {
  const { design } = prepared;
  // A robust family's share is of absolute errors, and a least-squares refit would follow its wild values.
  const isRobust = familyOf(design).wildLimit !== undefined;
  const unexplained = (fit: Estimate): number => {
    const share = unexplainedDeviance(design, linearPredictor(design.x, fit), fit.columns.length);
    return isRobust ? squared(share) : share;
  };
  const spareRows = (design.x.rows - 1 - estimate.columns.length) / (design.x.rows - 1);
  if (spareRows <= 0 || unexplained(estimate) > 0.2) return [];
  const best = isRobust ? estimate : refit(design, estimate);
  // Columns picked from many can come very close by chance, when they are nearly as many as the rows.
  if (unexplained(best) / spareRows > (spareRows >= 0.5 ? EXACT : squared(EXACT))) return [];
  const message =
    `${quoted(prepared.response.name)} is reproduced almost exactly by ${namesOf(prepared, best)}${isRobust ? ', any wild values aside' : ''}. ` +
    'That usually means that one was computed from the other; if so, exclude that column.';
  return [{ code: 'exact-fit', message, options: [{ name: 'exclude' }] }];
}

function separation(prepared: Prepared, estimate: Estimate): Warning[] {
  const { design, response } = prepared;
  const separates = (fit: Estimate): boolean => {
    let [highestOther, lowestEvent] = [-Infinity, Infinity];
    linearPredictor(design.x, fit).forEach((logit, i) => {
      if (design.y[i] > 0) lowestEvent = Math.min(lowestEvent, logit);
      else highestOther = Math.max(highestOther, logit);
    });
    return highestOther < lowestEvent;
  };
  if (!separates(estimate) && !separates(refit(design, estimate))) return [];
  const message =
    `The classes of ${quoted(response.name)} are separated perfectly by ${namesOf(prepared, estimate)}. The data then ` +
    'set no upper limit on the effects, so their sizes come from the prior or the penalty. New rows will not part so well.';
  return [{ code: 'separation', message }];
}

function overdispersion(prepared: Prepared, estimate: Estimate): Warning[] {
  const { title, link, variance, whenOverdispersed: remedy } = familyOf(prepared.design);
  if (!remedy) return [];
  // A mean in a gap would leave that column's effect in the residual, where the fits themselves had none.
  const design = prepared.imputations?.design(0) ?? prepared.design;
  const { y, weights, observations } = design;
  const freedom = observations - 1 - estimate.columns.length;
  const pearson = linearPredictor(design.x, refit(design, estimate)).reduce((total, predictor, i) => {
    const mean = Math.max(link.mean(predictor), 1e-9);
    return total + ((weights?.[i] ?? 1) * squared(y[i] - mean)) / variance(mean, design.parameters);
  }, 0);
  const dispersion = pearson / freedom;
  // Pearson's statistic over its degrees of freedom has a standard deviation of about √(2 / freedom).
  if (freedom < 1 || !(dispersion > Math.max(NOTABLE_DISPERSION, 1 + 3 * Math.sqrt(2 / freedom)))) return [];
  const message =
    `The counts vary ${formatNumber(dispersion, 2)} times as much as the ${title} family allows, so too many variables ` +
    `are selected and intervals are too narrow. Use the ${remedy} family.`;
  return [{ code: 'overdispersion', message, options: [{ name: 'family', value: remedy }] }];
}

export function estimateWarnings(prepared: Prepared, estimate: Estimate): Warning[] {
  const { isMeasured, isBinary } = familyOf(prepared.design);
  return scoped(() => {
    if (isMeasured) return exactFit(prepared, estimate);
    return isBinary ? separation(prepared, estimate) : overdispersion(prepared, estimate);
  });
}
