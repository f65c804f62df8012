// Small seeded problems for the tests of every folder.
import { standardise } from '../src/data/design';
import { column, matrix } from '../src/numerics/arrays';
import { Random } from '../src/numerics/random';
import { quietContext } from '../src/numerics/tasks';

/** Columns with correlation `rho` between neighbours. */
export function randomMatrix(rows, columns, random, rho = 0) {
  const x = matrix(rows, columns);
  for (let i = 0; i < rows; i++) {
    let value = random.normal();
    for (let j = 0; j < columns; j++)
      x.values[j * rows + i] = value = rho * value + Math.sqrt(1 - rho * rho) * random.normal();
  }
  return x;
}

export const toRows = (x) =>
  Array.from({ length: x.rows }, (_, i) => Array.from({ length: x.columns }, (_, j) => column(x, j)[i]));

/** A standardised design. Each of `copies` is [from, to, correlation]. `rest` may hold `weights`, `blockStarts` and `kept`. */
export function problem({
  rows,
  beta,
  rho = 0,
  noise = 1,
  intercept = 0,
  family = 'gaussian',
  seed = 1,
  copies = [],
  ...rest
}) {
  const random = new Random(seed, 'problem');
  const x = randomMatrix(rows, beta.length, random, rho);
  for (const [from, to, r] of copies)
    column(x, to).set(column(x, to).map((value, i) => r * column(x, from)[i] + Math.sqrt(1 - r * r) * value));
  const respond = {
    gaussian: (mean) => mean + noise * random.normal(),
    laplace: (mean) => mean + noise * (random.exponential() - random.exponential()),
    binomial: (logit) => Number(random.uniform() < 1 / (1 + Math.exp(-logit))),
    poisson: (logRate) => random.poisson(Math.exp(logRate)),
    'negative-binomial': (logMean) => random.poisson((Math.exp(logMean) * random.gamma(2)) / 2),
  }[family];
  const y = toRows(x).map((row) => respond(row.reduce((total, value, j) => total + value * beta[j], intercept)));
  return standardise({ family, x, y, ...rest });
}

/** Runs a method as the analysis would, on one thread. */
export function runMethod(method, design, settings = {}, seed = 1) {
  const names = (length) => Array.from({ length }, (_, j) => `x${j + 1}`);
  const lines = new Int32Array(design.x.rows).map((_, i) => i + 2);
  const labels = { variables: names(design.x.columns), blocks: names(design.kept.length), lines };
  return method.fit(design, method.settings.parse(settings), { ...quietContext(seed), labels });
}
