// Seeded samples from a design, and how well an estimate recovers it.
// A design is a function from a `Random` to a population `{ rows, beta, drawRow(), respond(linearPredictor) }`.
import { Random } from './engine.mjs';

export const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));

export function linearPredictor(row, { beta, intercept = 0 }) {
  let total = intercept;
  for (let j = 0; j < row.length; j++) total += row[j] * beta[j];
  return total;
}

/** Standard normal columns whose correlation is `correlation` to the power of their distance. */
export function autoregressiveRows(random, columns, correlation) {
  const innovation = Math.sqrt(1 - correlation ** 2);
  return () => {
    const row = [random.normal()];
    while (row.length < columns) row.push(correlation * row.at(-1) + innovation * random.normal());
    return row;
  };
}

/** Normal columns of which every two have the same correlation. */
export function exchangeableRows(random, columns, correlation, sd = 1) {
  const [sharedSd, ownSd] = [correlation, 1 - correlation].map((share) => sd * Math.sqrt(share));
  return () => {
    const shared = sharedSd * random.normal();
    return list(columns, () => shared + ownSd * random.normal());
  };
}

export const normalNoise = (random, sd) => (mean) => mean + sd * random.normal();
export const laplaceNoise = (random, scale) => (mean) => mean + scale * (random.exponential() - random.exponential());
export const binaryOutcome = (random) => (logit) => Number(random.uniform() * (1 + Math.exp(-logit)) < 1);
export const countOutcome = (random) => (logRate) => random.poisson(Math.exp(logRate));

/** `{ x, y }` */
export function drawSample(population, rows = population.rows) {
  const x = list(rows, () => population.drawRow());
  return { x, y: x.map((row) => population.respond(linearPredictor(row, population))) };
}

/** The numbered replicate of a design: `{ population, x, y }`. */
export function replicateOf(design, number) {
  const population = design(new Random(number, 'replicate'));
  return { population, ...drawSample(population) };
}

export function meanSquaredError({ x, y }, estimate) {
  return x.reduce((total, row, i) => total + (y[i] - linearPredictor(row, estimate)) ** 2, 0) / x.length;
}

/** How well an estimate's non-zero coefficients match the true ones, and its Euclidean distance from them. */
export function recovery(truth, { beta }) {
  const count = (holds) => beta.filter((_, j) => holds(beta[j] !== 0, truth.beta[j] !== 0)).length;
  const found = count((selected, real) => selected && real);
  const spurious = count((selected, real) => selected && !real);
  const missed = count((selected, real) => !selected && real);
  return {
    size: found + spurious,
    found,
    spurious,
    exact: Number(spurious + missed === 0),
    falseDiscovery: spurious / Math.max(found + spurious, 1),
    truePositive: missed === 0 ? 1 : found / (found + missed),
    f1: spurious + missed === 0 ? 1 : (2 * found) / (2 * found + spurious + missed),
    distance: Math.sqrt(beta.reduce((total, value, j) => total + (value - truth.beta[j]) ** 2, 0)),
  };
}

/** The mean of what `measure` returns for replicates 1 to `count`: a number, or lists and objects of numbers. */
export function averageOver(count, measure) {
  const average = (values) => {
    if (typeof values[0] === 'number') return values.reduce((total, value) => total + value) / values.length;
    if (Array.isArray(values[0])) return values[0].map((_, i) => average(values.map((value) => value[i])));
    return Object.fromEntries(Object.keys(values[0]).map((key) => [key, average(values.map((value) => value[key]))]));
  };
  return average(list(count, (i) => measure(i + 1)));
}
