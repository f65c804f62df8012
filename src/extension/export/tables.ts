import type { FamilyDescription } from '../../model/catalogue';
import type { FitResult, Variable } from '../../model/result';
import { csvLine, type CsvCell } from '../../presentation/csv';
import { formatNumber, formatProbability } from '../../presentation/format';
import { rankVariables, standardisedEstimate } from '../../presentation/ranking';
import { terminalText } from '../../presentation/terminal-text';
import {
  describeIntervals,
  describeSet,
  formatInterval,
  formatLevel,
  formatRatio,
  formatRatioInterval,
  headlineOf,
} from '../../presentation/wording';

export interface TextTable {
  headings: string[];
  rows: string[][];
}

const ROWS_PER_CHUNK = 1000;

function csvColumns(
  result: FitResult,
  family: FamilyDescription | undefined,
): [string, (variable: Variable) => CsvCell][] {
  const ratio = family?.ratio?.toLowerCase().replace(' ', '_');
  const ratios: ReturnType<typeof csvColumns> = [
    [`${ratio}`, (variable) => variable.ratio?.estimate ?? null],
    [`${ratio}_lower`, (variable) => variable.ratio?.interval?.[0] ?? null],
    [`${ratio}_upper`, (variable) => variable.ratio?.interval?.[1] ?? null],
  ];
  return [
    ['variable', ({ name }) => name],
    ['column', ({ column }) => column],
    ['selected', ({ selected }) => selected],
    ['kept', ({ kept }) => kept ?? false],
    ['estimate', ({ estimate }) => estimate],
    ['standardised', standardisedEstimate],
    ['inclusion', ({ inclusion }) => inclusion],
    ['stability', ({ stability }) => stability ?? null],
    ['mean', ({ mean }) => mean],
    ['sd', ({ sd }) => sd],
    ['lower', ({ interval }) => interval?.[0] ?? null],
    ['upper', ({ interval }) => interval?.[1] ?? null],
    ['interval_level', ({ interval }) => interval && result.intervalLevel],
    ['interval_kind', ({ interval }) => interval && result.intervalKind],
    ...(ratio ? ratios : []),
  ];
}

/** The intercept, then every variable in file order. */
export function* csvTable(result: FitResult, family: FamilyDescription | undefined): Generator<string> {
  const columns = csvColumns(result, family);
  const intercept: Record<string, CsvCell> = { variable: '(intercept)', estimate: result.intercept };
  yield csvLine(columns.map(([heading]) => heading)) + csvLine(columns.map(([heading]) => intercept[heading] ?? null));
  for (let start = 0; start < result.variables.length; start += ROWS_PER_CHUNK) {
    const chunk = result.variables.slice(start, start + ROWS_PER_CHUNK);
    yield chunk.map((variable) => csvLine(columns.map(([, cell]) => cell(variable)))).join('');
  }
}

/** The selected variables, with only the columns that the method can fill. */
export function selectedTable(result: FitResult, family: FamilyDescription | undefined): TextTable {
  const { variables, intervalKind, intervalLevel } = result;
  const selected = rankVariables(variables, (variable) => variable.selected).map((index) => variables[index]);
  const hasInclusion = selected.some(({ inclusion }) => inclusion !== null);
  const hasStability = selected.some(({ stability }) => stability !== undefined);
  const withInterval = ({ ratio }: Variable): string =>
    ratio ? formatRatio(ratio.estimate) + (ratio.interval ? ` (${formatRatioInterval(ratio.interval)})` : '') : '';
  const all: [string | false | null, (variable: Variable) => string][] = [
    ['Variable', ({ name, kept }) => (kept ? `${name} (always kept)` : name)],
    ['Estimate', ({ estimate }) => formatNumber(estimate)],
    [intervalKind && `${formatLevel(intervalLevel)} interval`, ({ interval }) => formatInterval(interval)],
    [family?.ratio ?? null, withInterval],
    ['Standardised', (variable) => formatNumber(standardisedEstimate(variable))],
    [hasInclusion && 'Inclusion', ({ inclusion, kept }) => formatProbability(kept ? null : inclusion)],
    [hasStability && 'Stability', ({ stability }) => formatNumber(stability, 2)],
  ];
  const columns = all.filter(([heading]) => heading);
  return {
    headings: columns.map(([heading]) => String(heading)),
    rows: selected.map((variable) => columns.map(([, cell]) => cell(variable))),
  };
}

/** What a reader of the table needs in order not to misread it. */
export function tableNotes(result: FitResult): string[] {
  const intercept = `The intercept is ${formatNumber(result.intercept, 4)}.`;
  return [intercept, describeIntervals(result), ...result.credibleSets.map(describeSet)];
}

const escapeMarkdown = (text: string): string => terminalText(text).replace(/[\\`*_[\]<|~&$#!:@]|^>/g, '\\$&');

export function markdownTable(result: FitResult, family: FamilyDescription | undefined): string {
  const { headings, rows } = selectedTable(result, family);
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const alignment = headings.map((_, index) => (index === 0 ? '---' : '---:'));
  const table = [line(headings), line(alignment), ...rows.map((cells) => line(cells.map(escapeMarkdown)))].join('\n');
  const notes = [...tableNotes(result), ...result.warnings.map(({ message }) => `Warning: ${message}`)];
  return `${[escapeMarkdown(headlineOf(result)), table, ...notes.map(escapeMarkdown)].join('\n\n')}\n`;
}
