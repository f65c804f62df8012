// How a refit departs from stored numbers, in plain words. No sentence means that the two agree.
import type { CredibleSet, FitResult, Variable } from '../model/result';
import type { FittedResponse } from '../model/stored/batch';
import { formatCount, formatList, formatNumber, formatProbability } from './format';

/** Numbers agree to this share of their size. The last digits of a converged solver depend on how it rounds. */
const TOLERANCE = 1e-6;
const NAMES_LISTED = 5;
/** Two decimals would misstate a smaller move of a probability. */
const SLIGHT_SHARE = 0.05;

type Numbers = (number | null | undefined)[];
type Row = Pick<Variable, 'name' | 'estimate' | 'inclusion' | 'mean' | 'sd' | 'interval' | 'stability'>;

type Reader = (row: Row) => number | null | undefined;

const COEFFICIENTS: [string, Reader][] = [
  ['estimate', ({ estimate }) => estimate],
  ['lower limit', ({ interval }) => interval?.[0]],
  ['upper limit', ({ interval }) => interval?.[1]],
  ['posterior mean', ({ mean }) => mean],
  ['standard deviation', ({ sd }) => sd],
];

/** What a result and a batch's record have in common. */
interface Stored {
  intercept: number;
  rows: Row[];
  selected: string[];
  credibleSets: CredibleSet[];
}

/** `size` is in units in which the variables can be compared. */
interface Move {
  name: string;
  from: number;
  to: number;
  size: number;
}

function agree(before: Numbers, after: Numbers, least = 0): boolean {
  const unit = before.reduce((most: number, value) => Math.max(most, Math.abs(value ?? 0)), least);
  return (
    before.length === after.length &&
    before.every((value, k) => Math.abs((value ?? 0) - (after[k] ?? 0)) <= TOLERANCE * unit)
  );
}

/** "from 0.52 to 0.61", with as many digits as tell the two apart. */
function fromTo({ from, to }: Move): string {
  let digits = 3;
  while (formatNumber(from, digits) === formatNumber(to, digits) && digits < 17) digits++;
  return `from ${formatNumber(from, digits)} to ${formatNumber(to, digits)}`;
}

function largestMove(
  pairs: [Row, Variable][],
  read: Reader,
  unit: (variable: Variable) => number = () => 1,
): Move | null {
  let largest: Move | null = null;
  for (const [before, after] of pairs) {
    const [from, to] = [read(before) ?? NaN, read(after) ?? NaN];
    const size = Math.abs(to - from) / unit(after);
    if (size > (largest?.size ?? TOLERANCE)) largest = { name: after.name, from, to, size };
  }
  return largest;
}

const selectedNames = (variables: Variable[]): string[] =>
  variables.filter(({ selected }) => selected).map(({ name }) => name);

function selectionChange(before: string[], after: string[]): string | null {
  const [was, is] = [new Set(before), new Set(after)];
  const [added, dropped] = [after.filter((name) => !was.has(name)), before.filter((name) => !is.has(name))];
  const changes = [
    added.length > 0 && `also selects ${formatList(added, NAMES_LISTED)}`,
    dropped.length > 0 && `no longer selects ${formatList(dropped, NAMES_LISTED)}`,
  ].filter((change) => change !== false);
  return changes.length > 0 ? `The new fit ${changes.join(', and ')}.` : null;
}

function shareMoves(pairs: [Row, Variable][], key: 'inclusion' | 'stability', noun: string): string[] {
  const move = largestMove(pairs, (row) => row[key]);
  if (!move) return [];
  const { name, from, to, size } = move;
  const change = size < SLIGHT_SHARE ? fromTo(move) : `from ${formatProbability(from)} to ${formatProbability(to)}`;
  return [`${noun} move by up to ${formatNumber(size, 2)} (${name}, ${change}).`];
}

/** The estimate that moves most, and the number that moves most if that is another. */
function coefficientMoves(pairs: [Row, Variable][]): string[] {
  // Moves are compared in standardised units, as shares of the largest coefficient.
  const greatest = pairs.reduce(
    (most, [, { estimate, sd, scale }]) => Math.max(most, Math.abs(estimate * scale), (sd ?? 0) * scale),
    Number.MIN_VALUE,
  );
  const moves = COEFFICIENTS.flatMap(([noun, read]) => {
    const move = largestMove(pairs, read, ({ scale }) => greatest / scale);
    return move ? [{ ...move, noun }] : [];
  });
  const most = Math.max(...moves.map(({ size }) => size));
  const largest = moves.find(({ size }) => size === most);
  return moves
    .filter((move) => move.noun === 'estimate' || move === largest)
    .map((move) => `The ${move.noun} that moves most is that of ${move.name}, ${fromTo(move)}.`);
}

const membersOf = (sets: CredibleSet[]): string => JSON.stringify(sets.map(({ columns }) => columns.toSorted()).sort());
const numbersOf = (sets: CredibleSet[]): Numbers => sets.flatMap(({ probability, purity }) => [probability, purity]);

/** `rest` names whatever else differs, which is told only if nothing that matters more does. */
function describe(stored: Stored, fresh: FitResult, rest: (string | false)[]): string[] {
  const byName = new Map(fresh.variables.map((variable) => [variable.name, variable]));
  const pairs = stored.rows.flatMap((row): [Row, Variable][] => {
    const after = byName.get(row.name);
    return after ? [[row, after]] : [];
  });
  const change = selectionChange(stored.selected, selectedNames(fresh.variables));
  const sentences = [
    ...shareMoves(pairs, 'inclusion', 'Inclusion probabilities'),
    ...shareMoves(pairs, 'stability', 'Stability shares'),
    ...coefficientMoves(pairs),
  ];
  if (membersOf(stored.credibleSets) !== membersOf(fresh.credibleSets)) sentences.push('The credible sets differ.');
  if (!change && sentences.length === 0) {
    const effects = fresh.variables.reduce(
      (most, { estimate, scale }) => Math.max(most, Math.abs(estimate * scale)),
      0,
    );
    const others = [
      !agree([stored.intercept], [fresh.intercept], TOLERANCE * effects) && 'the intercept',
      !agree(numbersOf(stored.credibleSets), numbersOf(fresh.credibleSets)) && 'the credible sets',
      ...rest,
    ].filter((part) => part !== false);
    if (others.length === 0) return [];
    sentences.push(`Their estimates agree, but there is a change in ${formatList(others)}.`);
  }
  return [change ?? 'The new fit selects the same variables.', ...sentences];
}

function haveSamePath({ path: before }: FitResult, { path: after }: FitResult): boolean {
  const traces = new Map(after.traces.map(({ variable, estimates }) => [variable, estimates]));
  return (
    before.recommended === after.recommended &&
    (['position', 'size', 'criterion'] as const).every((key) =>
      agree(
        before.points.map((point) => point[key]),
        after.points.map((point) => point[key]),
      ),
    ) &&
    before.traces.every(({ variable, estimates }) => agree(estimates, traces.get(variable) ?? estimates))
  );
}

/** Between two results of one request, under one view. Wording and timing do not count. */
export function resultDifferences(stored: FitResult, fresh: FitResult): string[] {
  const { intercept, variables, credibleSets } = stored;
  const [before, after] = [variables, fresh.variables];
  const sameVariables = before.length === after.length && before.every(({ name }, j) => name === after[j].name);
  return describe({ intercept, rows: variables, selected: selectedNames(variables), credibleSets }, fresh, [
    !sameVariables && `the list of variables, which now has ${formatCount(after.length, 'entry', 'entries')}`,
    !agree([stored.explained], [fresh.explained], 1) && 'the share explained',
    !haveSamePath(stored, fresh) && 'the path',
  ]);
}

/** A batch keeps the selected variables alone, so the others' probabilities cannot be compared. */
export function recordDifferences({ intercept, effects, credibleSets }: FittedResponse, fresh: FitResult): string[] {
  const rows = effects.map((effect) => ({ ...effect, name: effect.variable }));
  return describe({ intercept, rows, selected: rows.map(({ name }) => name), credibleSets }, fresh, []);
}
