import { describeFamilies } from '../api/fit';
import type { FitResult, Variable } from '../model/result';
import { describedFamily } from '../presentation/choices';
import { formatCount, formatNumber, formatPercent, formatProbability } from '../presentation/format';
import { rankVariables } from '../presentation/ranking';
import { formatInterval, formatLevel, formatRatio } from '../presentation/wording';
import { bar, paragraph, table, type Heading } from './layout';

/** A short table is shown whole. A long one shows the selected variables and this many of the nearest misses. */
const SHORT_TABLE = 20;
const NEAR_MISSES = 5;

interface Column extends Heading {
  /** A column in which no shown variable has anything is left out. */
  cell(variable: Variable): string | false | null | undefined;
}

function columnsOf(result: FitResult): Column[] {
  const { intervalLevel, credibleSets } = result;
  const setOf = new Map(credibleSets.flatMap(({ columns }, set) => columns.map((column) => [column, `${set + 1}`])));
  return [
    { title: '', cell: ({ selected, kept }) => (kept ? '=' : selected ? '*' : ' ') },
    { title: 'Variable', left: true, cell: ({ name }) => name },
    { title: 'Estimate', cell: ({ estimate }) => formatNumber(estimate) },
    { title: `${formatLevel(intervalLevel)} interval`, cell: ({ interval }) => interval && formatInterval(interval) },
    {
      title: describedFamily(describeFamilies(), result)?.ratio ?? 'Ratio',
      cell: ({ ratio }) => ratio && formatRatio(ratio.estimate),
    },
    {
      title: 'Inclusion',
      left: true,
      cell: ({ inclusion, kept }) =>
        kept ? 'always kept' : inclusion !== null && `${bar(inclusion)} ${formatProbability(inclusion).padStart(5)}`,
    },
    { title: 'Stability', cell: ({ stability }) => stability !== undefined && formatPercent(stability) },
    { title: 'Set', cell: ({ column }) => setOf.get(column) },
  ];
}

export function variablesText(result: FitResult, showAll: boolean): string[] {
  const { variables, intercept } = result;
  const hasEvidence = variables.some(({ mean, stability }) => mean !== null || stability !== undefined);
  const count = variables.filter(({ selected }) => selected).length + (hasEvidence ? NEAR_MISSES : 0);
  const shown = rankVariables(variables)
    .slice(0, showAll || variables.length <= SHORT_TABLE ? Infinity : count)
    .map((index) => variables[index]);
  // A table of the intercept alone would have no columns, and say nothing that the summary has not.
  if (shown.length === 0) return [];
  const columns = columnsOf(result).filter(({ cell }) => shown.some((variable) => cell(variable)));
  const rows = shown.map((variable) => ({
    cells: columns.map(({ cell }) => cell(variable) || ''),
    style: variable.selected ? undefined : ('dim' as const),
  }));
  const interceptRow = { cells: columns.map((_, c) => ['', '(intercept)', formatNumber(intercept)][c] ?? '') };
  const hidden = variables.length - shown.length;
  const rest = `… and ${formatCount(hidden, 'other')}, not selected. --all lists them.`;
  return [...table(columns, [...rows, interceptRow]), ...(hidden > 0 ? paragraph(rest, 'dim', '   ') : [])];
}
