import { analyse } from '../../src/analysis/fit/analyse';
import { readTable } from '../../src/formats/read';
import { textSource } from '../../src/formats/source';
import { range } from '../../src/numerics/arrays';
import { Random } from '../../src/numerics/random';
import { quietContext } from '../../src/numerics/tasks';

/** Records that `make` draws from a seeded generator. */
export function records(count, make, seed = 1) {
  const random = new Random(seed, 'records');
  return range(count).map((i) => make(random, i));
}

export function csvOf(rows) {
  const quoted = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.map(quoted).join()}\n`).join('');
}

export const tableOf = (rows) => readTable(textSource(csvOf(rows)));

export const analysisOf = (rows, request = {}) =>
  analyse(tableOf(rows), { response: 'y', ...request }, quietContext(1));

export const byName = ({ variables }) => Object.fromEntries(variables.map((variable) => [variable.name, variable]));

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** y depends on dose, in awkward units, and on site; b and c are noise. */
export function trial(random, i) {
  const dose = 500 + 20 * random.normal();
  const site = ['north', 'south', 'west'][i % 3];
  const y = 7 + 0.1 * dose + (site === 'west' ? 3 : 0) + random.normal();
  return { dose, b: random.normal(), site, c: 1e-3 * random.normal(), y };
}

/** A response of the family whose linear predictor is 0.5 + a - 0.6 b; c and d are noise. */
export const generalised = (family) => (random) => {
  const [a, b, c, d] = range(4).map(() => random.normal());
  const linear = 0.5 + a - 0.6 * b;
  const y = {
    gaussian: () => linear + random.normal(),
    laplace: () => linear + random.exponential() - random.exponential(),
    binomial: () => (random.uniform() < 1 / (1 + Math.exp(-linear)) ? 'yes' : 'no'),
    poisson: () => random.poisson(Math.exp(linear)),
    'negative-binomial': () => random.poisson((Math.exp(linear) * random.gamma(2)) / 2),
  }[family]();
  return { a, b, c, d, y };
};
