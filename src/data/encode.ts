// A new file's rows as a fitted model's variables.
import { valueAt } from '../formats/cells';
import { levelValue } from '../formats/columns/numbers';
import { NameIndex, quotedList } from '../formats/names';
import { scanTable } from '../formats/read';
import type { ByteSource } from '../formats/source';
import { readingWarnings, type Column, type Table } from '../formats/table';
import type { ReadOptions } from '../model/data';
import { Refusal } from '../model/refusal';
import type { Coding, Source, Term } from '../model/stored/coding';
import type { Warning } from '../model/warning';
import { log } from '../numerics/elementary';
import type { Progress } from '../numerics/tasks';

export interface EncodedRow {
  /** The wanted variables in the file's units, NaN where unknown. The next row overwrites them. */
  values: Float64Array;
  /** Columns without a usable value, named like `x[t-1]` if an earlier row lacks it. */
  gaps: string[];
  unseen: { column: string; level: string }[];
  /** Columns whose value lies outside the training rows' range. */
  outOfRange: string[];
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

/** A source at one lag, bound to the new file's column. */
interface Input {
  source: Source;
  column: Column;
  lag: number;
  log: boolean;
  /** For a factor: the training index of each of the column's levels, or -1. */
  levels: number[];
}

/** By text; failing that by value, since programs write the code 2 as 2.0 when a column has gaps. */
function matchLevels(texts: string[], trained: string[]): number[] {
  const indices = new Map(trained.map((level, index) => [level, index]));
  const values = trained.map(levelValue);
  return texts.map((text) => {
    const same = values.indexOf(levelValue(text));
    return indices.get(text) ?? (same === values.lastIndexOf(levelValue(text)) ? same : -1);
  });
}

function bindInputs(table: Table, coding: Coding, variables: Term[][]): { inputs: Input[]; inputsOf: number[][] } {
  const index = new NameIndex(table.columns.map(({ name }) => name));
  const known = new Map<number, number>();
  const inputs: Input[] = [];
  const absent = new Set<string>();
  const bind = ({ source: position, lag = 0, log = false }: Term): number => {
    const key = lag * coding.sources.length + position;
    const source = coding.sources[position];
    const column: Column | undefined = table.columns[index.find(source.name)];
    if (!column) absent.add(source.name);
    else if (!known.has(key)) {
      if ((source.type === 'number') !== (column.type === 'number'))
        throw new Error('The table was not read for prediction.');
      const levels = source.type === 'factor' ? matchLevels(column.levels ?? [], source.levels) : [];
      known.set(key, inputs.push({ source, column, lag, log, levels }) - 1);
    }
    return known.get(key) ?? -1;
  };
  const inputsOf = variables.map((terms) => terms.map(bind));
  if (absent.size > 0) {
    throw new Refusal(
      `The model needs ${quotedList([...absent])}, which the file lacks: it has ${quotedList(index.names)}. ` +
        'Columns match by name, so add or rename them.',
    );
  }
  return { inputs, inputsOf };
}

/** The input's number or its training level, or NaN with the cause noted in `row`. */
function readInput({ source, column, lag, log: logged, levels }: Input, index: number, row: EncodedRow): number {
  const name = lag > 0 ? `${source.name}[t-${lag}]` : source.name;
  const value = index < lag ? NaN : valueAt(column, index - lag);
  if (Number.isNaN(value) || (logged && value <= 0)) {
    row.gaps.push(name);
    return NaN;
  }
  if (source.type === 'number') {
    if (value < source.range[0] || value > source.range[1]) row.outOfRange.push(name);
    return logged ? log(value) : value;
  }
  if (levels[value] >= 0) return levels[value];
  row.unseen.push({ column: name, level: column.levels?.[value] ?? '' });
  return NaN;
}

function termValue({ level, center = 0 }: Term, input: number): number {
  return (level === undefined || Number.isNaN(input) ? input : Number(input === level)) - center;
}

/** For a table from `readForPrediction`. It needs only the columns behind the `wanted` variables, by default all. */
export function encoder(table: Table, coding: Coding, wanted?: ArrayLike<number>): Encoder {
  const variables = wanted ? Array.from(wanted, (j) => coding.variables[j]) : coding.variables;
  const { inputs, inputsOf } = bindInputs(table, coding, variables);
  const values = new Float64Array(variables.length);
  const read = new Float64Array(inputs.length);
  return {
    warnings: readingWarnings(table, new Set(inputs.map(({ column }) => column))),
    row(index) {
      const row: EncodedRow = { values, gaps: [], unseen: [], outOfRange: [] };
      for (let k = 0; k < inputs.length; k++) read[k] = readInput(inputs[k], index, row);
      for (let j = 0; j < variables.length; j++) {
        values[j] = 1;
        for (let t = 0; t < variables[j].length; t++) values[j] *= termValue(variables[j][t], read[inputsOf[j][t]]);
      }
      return row;
    },
  };
}
