// The names of a design's columns and blocks, and the recipe that gives them for another file.
import type { Column, Table } from '../../formats/table';
import type { Coding, Source, Term } from '../../model/stored/coding';
import { range } from '../../numerics/arrays';
import type { Design } from '../design';
import type { Feature } from './features';
import type { Products } from './products';

export interface Description {
  variables: string[];
  blocks: string[];
  blockStarts: Int32Array;
  baselines: Design['baselines'];
  coding: Coding;
}

type Range = [number, number];

const span = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

/** One source for each column of the table, covering what it held at every lag. `ranges` has two numbers a feature. */
function describeSources(features: Feature[], ranges: Float64Array): { sources: Source[]; sourceOf: Int32Array } {
  const hasLags = features.some(({ lag }) => lag > 0);
  const known = new Map<Column, number>();
  const sources: Source[] = [];
  const sourceOf = new Int32Array(features.length);
  features.forEach(({ column, levels }, f) => {
    const { name, levels: texts } = column;
    const index = (sourceOf[f] = known.get(column) ?? sources.length);
    if (hasLags) known.set(column, index);
    const earlier: Source | undefined = sources[index];
    if (levels && texts) {
      const seen = new Set([
        ...(earlier?.type === 'factor' ? earlier.levels : []),
        ...levels.map((level) => texts[level]),
      ]);
      sources[index] = { type: 'factor', name, levels: texts.filter((text) => seen.has(text)) };
    } else {
      const own: Range = [ranges[2 * f], ranges[2 * f + 1]];
      sources[index] = { type: 'number', name, range: earlier?.type === 'number' ? span(own, earlier.range) : own };
    }
  });
  return { sources, sourceOf };
}

/** Makes names that differ from the file's own and from each other, by adding _2, _3 and so on. */
function distinctNames(table: Table): (name: string) => string {
  let taken: Set<string> | undefined;
  return (name) => {
    taken ??= new Set(table.columns.map((column) => column.name));
    let distinct = name;
    for (let use = 2; taken.has(distinct); use++) distinct = `${name}_${use}`;
    taken.add(distinct);
    return distinct;
  };
}

/** Centred indicators sum to zero. So the products that share a column sum to that with a baseline, as all of them do. */
function baselinesOfProducts(pairs: [number, number][], start: number): number[][] {
  const columns = pairs.map((_, k) => start + k);
  const sharing = (side: 0 | 1): number[][] =>
    [...new Set(pairs.map((pair) => pair[side]))].map((j) => columns.filter((_, k) => pairs[k][side] === j));
  const parts = [...sharing(0), ...sharing(1)].filter(({ length }) => length > 1 && length < columns.length);
  return [...parts, columns];
}

export function describeDesign(
  table: Table,
  features: Feature[],
  ranges: Float64Array,
  products: Products,
): Description {
  const { sources, sourceOf } = describeSources(features, ranges);
  const [newVariable, newBlock] = [distinctNames(table), distinctNames(table)];
  const [variables, blocks, starts]: [string[], string[], number[]] = [[], [], [0]];
  const terms: Term[][] = [];
  const baselines: Description['baselines'] = new Map();
  features.forEach(({ column, lag, log, levels, start }, f) => {
    const source = sources[sourceOf[f]];
    const term: Term = { source: sourceOf[f] };
    if (lag > 0) term.lag = lag;
    if (log) term.log = true;
    const name = lag > 0 ? newBlock(`${log ? `log(${column.name})` : column.name}[t-${lag}]`) : column.name;
    if (source.type === 'number') {
      variables.push(lag > 0 ? newVariable(name) : name);
      terms.push([term]);
    } else {
      for (const text of levels?.slice(1).map((level) => column.levels?.[level] ?? '') ?? []) {
        variables.push(newVariable(`${name}[${text}]`));
        terms.push([{ ...term, level: source.levels.indexOf(text) }]);
      }
    }
    if (levels && levels.length > 2) baselines.set(f, [range(levels.length - 1).map((k) => start + k)]);
    blocks.push(name);
    starts.push(variables.length);
  });
  const productName = (a: string, b: string): string => (a === b ? `${a}^2` : `${a}:${b}`);
  const centred = (j: number): Term =>
    products.centers.has(j) ? { ...terms[j][0], center: products.centers.get(j) } : terms[j][0];
  for (const {
    features: [first, second],
    pairs,
  } of products.blocks) {
    if (pairs.length > 1) baselines.set(blocks.length, baselinesOfProducts(pairs, variables.length));
    for (const [i, j] of pairs) {
      variables.push(newVariable(productName(variables[i], variables[j])));
      terms.push([centred(i), centred(j)]);
    }
    blocks.push(newBlock(productName(first.column.name, second.column.name)));
    starts.push(variables.length);
  }
  return { variables, blocks, blockStarts: new Int32Array(starts), baselines, coding: { sources, variables: terms } };
}
