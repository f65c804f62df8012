// A new file's rows as a fitted model's variables.
import { NameIndex, quotedList } from '../formats/names';
import { scanTable } from '../formats/read';
import type { ByteSource } from '../formats/source';
import { readingWarnings, type Column, type Table } from '../formats/table';
import type { ReadOptions } from '../model/data';
import { Refusal } from '../model/refusal';
import type { Coding, Multiplicand, Source } from '../model/stored/coding';
import type { Warning } from '../model/warning';
import type { Progress } from '../numerics/tasks';
import { laggedName, laggedValue } from './terms/lag';
import { FEATURE_KINDS, findKind, TERM_KINDS } from './terms/list';
import type { BoundSource, CellProblems, FeatureKind, Transformation } from './terms/term';

export interface EncodedRow extends CellProblems {
  /** The wanted variables in the file's units, NaN where unknown. The next row overwrites them. */
  values: Float64Array;
}

export interface Encoder {
  /** About how the columns that are needed were read. */
  warnings: Warning[];
  row(index: number): EncodedRow;
}

/** Reads a file whose columns take the types that they had in training, whatever their few rows may suggest. */
export function readForPrediction(
  source: ByteSource,
  coding: Coding,
  options: ReadOptions = {},
  progress?: Progress,
): Table {
  const types = coding.sources.map(({ name, type }) => ({ column: name, type }));
  return scanTable(source, { ...options, types }, { progress, purpose: 'prediction' });
}

interface Input extends BoundSource {
  kind: FeatureKind;
}

function bindInput(source: Source, column: Column, { lag = 0, log = false }: Multiplicand): Input {
  if ((source.type === 'number') !== (column.type === 'number'))
    throw new Error('The table was not read for prediction.');
  const kind = findKind(FEATURE_KINDS, source.type);
  return { kind, source, column, lag, log, name: laggedName(source.name, lag), trained: kind.match?.(source, column) };
}

function bindInputs(
  table: Table,
  coding: Coding,
  variables: Multiplicand[][],
): { inputs: Input[]; inputsOf: number[][] } {
  const index = new NameIndex(table.columns.map(({ name }) => name));
  const known = new Map<number, number>();
  const inputs: Input[] = [];
  const absent = new Set<string>();
  const bind = (multiplicand: Multiplicand): number => {
    const { source: position, lag = 0 } = multiplicand;
    const key = lag * coding.sources.length + position;
    const source = coding.sources[position];
    const column: Column | undefined = table.columns[index.find(source.name)];
    if (!column) absent.add(source.name);
    else if (!known.has(key)) known.set(key, inputs.push(bindInput(source, column, multiplicand)) - 1);
    return known.get(key) ?? -1;
  };
  const inputsOf = variables.map((multiplicands) => multiplicands.map(bind));
  if (absent.size > 0) {
    throw new Refusal(
      `The model needs ${quotedList([...absent])}, which the file lacks: it has ${quotedList(index.names)}. ` +
        'Columns match by name, so add or rename them.',
    );
  }
  return { inputs, inputsOf };
}

/** NaN, with the cause noted, where the row has no usable value. */
function readInput(input: Input, index: number, problems: CellProblems): number {
  const value = laggedValue(input, index);
  if (!Number.isNaN(value)) return input.kind.read(input, value, problems);
  problems.gaps.push(input.name);
  return NaN;
}

/** Every kind's step in turn, or undefined where the input is the value. */
function stepsOf(multiplicand: Multiplicand): Transformation | undefined {
  return TERM_KINDS.reduce<Transformation | undefined>((before, kind) => {
    const step = kind.step?.(multiplicand);
    return before && step ? (value) => step(before(value)) : (before ?? step);
  }, undefined);
}

/** For a table from `readForPrediction`. It needs only the columns behind the `wanted` variables, by default all. */
export function encoder(table: Table, coding: Coding, wanted?: ArrayLike<number>): Encoder {
  const variables = wanted ? Array.from(wanted, (j) => coding.variables[j]) : coding.variables;
  const { inputs, inputsOf } = bindInputs(table, coding, variables);
  const steps: (Transformation | undefined)[] = [];
  for (const multiplicands of variables) for (const multiplicand of multiplicands) steps.push(stepsOf(multiplicand));
  const values = new Float64Array(variables.length);
  const read = new Float64Array(inputs.length);
  return {
    warnings: readingWarnings(table, new Set(inputs.map(({ column }) => column))),
    row(index) {
      const row: EncodedRow = { values, gaps: [], unseen: [], outOfRange: [] };
      for (let k = 0; k < inputs.length; k++) read[k] = readInput(inputs[k], index, row);
      for (let j = 0, m = 0; j < variables.length; j++) {
        values[j] = 1;
        for (const k of inputsOf[j]) values[j] *= steps[m++]?.(read[k]) ?? read[k];
      }
      return row;
    },
  };
}
