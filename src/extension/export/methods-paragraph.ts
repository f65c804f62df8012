import type { FamilyDescription, MethodDescription } from '../../model/catalogue';
import type { FitRequest, Rule } from '../../model/request';
import type { FitResult } from '../../model/result';
import { formatCount, formatList, formatNumber, formatPercent } from '../../presentation/format';
import { RULES } from '../../presentation/rules';
import { describeResponse, formatLevel, lowerFirst } from '../../presentation/wording';

export interface Study {
  result: FitResult;
  request: FitRequest;
  method?: MethodDescription;
  family?: FamilyDescription;
  /** Null if it is not known which made the result. */
  version: string | null;
}

const DECISION_PAPER = 'A Bayesian decision-theoretic approach to sparse estimation';
const RULES_OF_DECISION_PAPER: (Rule | null)[] = ['apm', 'bd-l1', 'bd-fd', 'bd-is', 'fdr'];

export function citations({ method, result }: Study): string[] {
  const titles = method?.citations ?? [];
  const cited = titles.some((title) => title.toLowerCase().includes(DECISION_PAPER.toLowerCase()));
  return !cited && RULES_OF_DECISION_PAPER.includes(result.select) ? [...titles, DECISION_PAPER] : titles;
}

function dataSentences({ result, request: { design = {} } }: Study): (string | false)[] {
  const { missing, excluded } = result.data;
  const gaps = `${formatCount(missing.rows, 'row')} with gaps in ${formatList(missing.columns)}`;
  const of = (columns?: boolean | string[]): string =>
    columns === true ? 'all predictors' : formatList(columns || []);
  return [
    excluded.length > 0 && `We set aside ${formatList(excluded.map(({ column }) => column))}.`,
    missing.rowsWithoutResponse > 0 &&
      `We dropped ${formatCount(missing.rowsWithoutResponse, 'row')} without a response.`,
    missing.action === 'dropped' && `We dropped ${gaps}.`,
    missing.action === 'filled' && `We completed ${gaps} by single imputation.`,
    missing.action === 'multiple' && `We completed ${gaps} by multiple imputation, and pooled the posteriors.`,
    !!of(design.interactions) && `The candidates included the pairwise products of ${of(design.interactions)}.`,
    !!of(design.squares) && `The candidates included the squares of ${of(design.squares)}.`,
    !!design.lags && `The candidates included values from up to ${formatCount(design.lags, 'row')} earlier.`,
    !!design.keep?.length && `Every model was adjusted for ${formatList(design.keep)}.`,
    design.weights !== undefined && `Rows had the frequency weights in ${design.weights}.`,
  ];
}

function inferenceSentences({ result }: Study): (string | false | null)[] {
  const { select, fdrLevel, path, intervalKind, intervalLevel, expectedFalseDiscovery } = result;
  const { convergence } = result.diagnostics;
  const level = fdrLevel === null ? '' : `, at ${formatLevel(fdrLevel)}`;
  const rule = select && `${lowerFirst(RULES[select].title)}${level}`;
  return [
    convergence &&
      `We kept ${formatCount(convergence.draws, 'draw')} from ${formatCount(convergence.chains, 'chain')}, which ` +
        `${convergence.converged ? 'converged' : 'did not converge'} (largest split R-hat ` +
        `${formatNumber(convergence.worstRhat, 4)}, smallest effective sample size ${formatNumber(convergence.leastEss)}).`,
    path.chosen !== path.recommended
      ? `We chose the reported model by hand from the path${rule ? ` of the rule “${rule}”` : ''}.`
      : select && `Variables were selected by the rule “${rule}”: ${lowerFirst(RULES[select].summary)}`,
    expectedFalseDiscovery !== null &&
      `The expected share of false discoveries among them is ${formatPercent(expectedFalseDiscovery)}.`,
    intervalKind && `We report ${formatLevel(intervalLevel)} ${intervalKind} intervals.`,
  ];
}

/** What was done, in the words of a paper's methods section. Numbers in brackets refer to `citations`. */
export function methodsParagraph(study: Study): string {
  const { result, method, family, version } = study;
  const settings = Object.entries(result.settings).map(
    ([key, value]) => `${key} = ${typeof value === 'number' ? formatNumber(value, 6) : value}`,
  );
  const references = citations(study).map((_, index) => index + 1);
  const sentences = [
    `We modelled ${describeResponse(result)} by ${family?.regression ?? `${result.family} regression`} on ` +
      `${formatCount(result.variables.length, 'candidate variable')}, in ${formatCount(result.data.rows, 'row')}.`,
    ...dataSentences(study),
    `The method was “${method?.title ?? result.method}”${references.length > 0 ? ` [${references.join(', ')}]` : ''}.`,
    method?.model,
    settings.length > 0 && `Its settings were ${formatList(settings, Infinity)}.`,
    ...inferenceSentences(study),
    `Predictors were standardised for fitting, and estimates are in their original units.`,
    `The analysis used Sparsefit${version ? ` ${version}` : ''} with seed ${result.seed}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
