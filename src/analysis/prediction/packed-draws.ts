import type { Family, ParameterValues } from '../../families/family';
import type { PackedDraws } from '../../model/stored/prediction-model';
import { damagedModel } from '../../model/stored/saved';
import type { Draw } from '../../solvers/posterior';

// Typed arrays are little-endian wherever WebAssembly's shared memory works.
const encode = (array: Int32Array | Float32Array): string => Buffer.from(array.buffer).toString('base64');

function decode(text: string, count: number): ArrayBuffer {
  const bytes = Buffer.from(text, 'base64');
  if (bytes.length !== 4 * count) throw damagedModel('its draws are cut short');
  return new Uint8Array(bytes).buffer;
}

const short = (value: number): number => Number(value.toPrecision(7));

/** `placeOf` gives each of the design's columns its place among the `width` that the predictor has. */
export function packDraws(draws: readonly Draw[], placeOf: Int32Array, width: number): PackedDraws {
  const sizes = draws.map(({ columns }) => columns.length);
  const isDense = sizes.every((size) => size === width);
  const values = new Float32Array(sizes.reduce((total, size) => total + size));
  const variables = new Int32Array(isDense ? 0 : values.length);
  let start = 0;
  for (const draw of draws) {
    draw.columns.forEach((j, a) => {
      values[start + (isDense ? placeOf[j] : a)] = draw.values[a];
      if (!isDense) variables[start + a] = placeOf[j];
    });
    start += draw.columns.length;
  }
  return {
    kind: 'draws',
    intercepts: draws.map(({ intercept }) => short(intercept)),
    sigmas: draws.flatMap(({ sigma }) => (Number.isNaN(sigma) ? [] : short(sigma))),
    ...(draws[0].parameters && { parameters: draws.map(({ parameters = [] }) => parameters.map(short)) }),
    sizes,
    variables: isDense ? null : encode(variables),
    values: encode(values),
  };
}

/** Refuses a saved model unless each of these sets of values is one that its family's parameters can have. */
export function requireParameters({ parameters }: Family, sets: ParameterValues[]): void {
  const isSound = (values: ParameterValues): boolean =>
    values.length === parameters.length &&
    parameters.every(({ bounds }, k) => values[k] >= bounds[0] && values[k] <= bounds[1]);
  if (!sets.every(isSound)) throw damagedModel('its parameters do not agree with its family');
}

export function unpackDraws(packed: PackedDraws, width: number, family: Family): Draw[] {
  const { intercepts, sigmas, sizes } = packed;
  const parameters = sizes.map((_, d) => packed.parameters?.[d] ?? []);
  requireParameters(family, parameters);
  const count = sizes.reduce((total, size) => total + size, 0);
  const values = new Float32Array(decode(packed.values, count));
  const variables = packed.variables === null ? null : new Int32Array(decode(packed.variables, count));
  const isSound =
    sizes.length > 1 &&
    intercepts.length === sizes.length &&
    sigmas.filter((sigma) => sigma > 0).length === (family.isMeasured ? sizes.length : 0) &&
    values.every(Number.isFinite) &&
    (variables ? variables.every((j) => j >= 0 && j < width) : sizes.every((size) => size === width));
  if (!isSound) throw damagedModel('its draws do not agree with its variables');
  const everyVariable = new Int32Array(width).map((_, j) => j);
  let end = 0;
  return sizes.map((size, d) => {
    const start = end;
    end += size;
    const columns = variables?.subarray(start, end) ?? everyVariable;
    return {
      intercept: intercepts[d],
      sigma: sigmas[d] ?? NaN,
      parameters: parameters[d],
      columns,
      values: values.subarray(start, end),
    };
  });
}
