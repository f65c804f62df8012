// Simulation-based calibration of the default fit: with the truth drawn from the prior, whatever the posterior gives
// probability q must be true a share q of the time.
import { analyse } from '../../src/analysis/fit/analyse';
import { standardise } from '../../src/data/design';
import { readTable } from '../../src/formats/read';
import { textSource } from '../../src/formats/source';
import { column, range } from '../../src/numerics/arrays';
import { scoped } from '../../src/numerics/heap';
import { Random } from '../../src/numerics/random';
import { quietContext } from '../../src/numerics/tasks';
import { randomMatrix, toRows } from '../problems';

const ROWS = 80;
const COLUMNS = 18;
const PRIOR_B = 4;
const FDR_LEVEL = 0.1;

/** From docs/methods/spike-slab.md, not from the code under test. */
const FAMILIES = {
  gaussian: { spread: 1, damping: 0, respond: (mean, random) => mean + random.normal() },
  binomial: {
    spread: 1,
    damping: 0.5,
    respond: (logit, random) => Number(random.uniform() * (1 + Math.exp(-logit)) < 1),
  },
  poisson: { spread: 0.5, damping: 0.5, respond: (logRate, random) => random.poisson(Math.exp(Math.min(logRate, 15))) },
  'negative-binomial': {
    spread: 0.5,
    damping: 0.5,
    parameter: (random) => random.exponential() ** -2,
    respond: (logMean, random, theta) =>
      random.poisson((Math.exp(Math.min(logMean, 15)) * random.gamma(theta)) / theta),
  },
};

/** Half of the columns come in threes with correlation 0.94, so that signals are often split. */
function predictors(random) {
  const x = randomMatrix(ROWS, COLUMNS, random);
  const shared = randomMatrix(ROWS, COLUMNS / 3, random);
  for (const j of range(COLUMNS / 2))
    column(x, j).forEach((value, i) => (column(x, j)[i] = value + 4 * column(shared, Math.floor(j / 3))[i]));
  return toRows(standardise({ family: 'gaussian', x, y: range(ROWS) }).x);
}

/** Draws again where the response is degenerate, which depends on the data alone and so keeps calibration. */
function drawFromPrior(family, random) {
  const { spread, damping, parameter, respond } = FAMILIES[family];
  for (;;) {
    const rows = scoped(() => predictors(random));
    const share = 1 - random.uniform() ** (1 / PRIOR_B);
    const variance = (random.uniform() < 0.1 ? 50 / ROWS : 1) * (spread / random.normal()) ** 2;
    if (variance > 1e9 || !random.accepts(-damping * variance)) continue;
    const beta = range(COLUMNS).map(() => (random.uniform() < share ? Math.sqrt(variance) * random.normal() : 0));
    // The intercept's prior is flat; this is wide beside its posterior.
    const intercept = 2 * random.normal();
    const own = parameter?.(random);
    const y = rows.map((row) =>
      respond(
        row.reduce((sum, value, j) => sum + value * beta[j], intercept),
        random,
        own,
      ),
    );
    const zeros = y.filter((value) => value === 0).length;
    if (zeros > ROWS - 8 || (family === 'binomial' && zeros < 8) || (family !== 'gaussian' && Math.max(...y) > 1e5))
      continue;
    const lines = [[...range(COLUMNS).map((j) => `x${j}`), 'y'], ...rows.map((row, i) => [...row, y[i]])];
    return { beta, table: readTable(textSource(lines.join('\n'))) };
  }
}

/** Claims, each with the probability stated for it and whether it held, by kind. */
function claimsOf(family, seed, settings) {
  const { beta, table } = drawFromPrior(family, new Random(seed, 'calibration', family));
  const analysis = analyse(
    table,
    { response: 'y', family, seed, settings: { priorB: PRIOR_B, ...settings } },
    quietContext(seed),
  );
  const { variables, credibleSets } = analysis.result();
  const discoveries = analysis.effects({ select: 'fdr', fdrLevel: FDR_LEVEL }).variables;
  analysis.dispose();
  const truth = (name) => beta[Number(name.slice(1))];
  const included = (low, high) =>
    variables
      .filter(({ inclusion }) => inclusion >= low && inclusion < high)
      .map(({ name, inclusion }) => [inclusion, truth(name) !== 0]);
  const covered = ({ name, interval }) => [0.95, interval[0] <= truth(name) && truth(name) <= interval[1]];
  const falseShare = discoveries.filter(({ name }) => truth(name) === 0).length / Math.max(discoveries.length, 1);
  return {
    'inclusion below 0.1': included(0, 0.1),
    'inclusion 0.1 to 0.5': included(0.1, 0.5),
    'inclusion 0.5 to 0.9': included(0.5, 0.9),
    'inclusion above 0.9': included(0.9, 2),
    // An interval that holds the mass at zero holds at least 95%; one clear of it holds exactly that.
    'intervals clear of zero': variables.filter(({ interval }) => interval[0] * interval[1] > 0).map(covered),
    'all intervals': variables.map(covered),
    'credible sets': credibleSets.map(({ columns, probability }) => [
      probability,
      columns.some((name) => truth(name) !== 0),
    ]),
    'false discoveries': [[FDR_LEVEL, falseShare]],
  };
}

/** For each kind of claim: their number, the mean stated probability, the share that held, and that share's error. */
export function calibration(family, replicates, settings = {}) {
  const fits = range(replicates).map((seed) => claimsOf(family, seed, settings));
  const total = (claims, part) => claims.reduce((sum, claim) => sum + Number(claim[part]), 0);
  const summarise = (kind) => {
    const claims = fits.flatMap((fit) => fit[kind]);
    const [stated, realised] = [0, 1].map((part) => total(claims, part) / claims.length);
    // Claims from one data set hang together, so the error is taken between data sets.
    const squares = fits.reduce(
      (sum, fit) => sum + (total(fit[kind], 1) - total(fit[kind], 0) - (realised - stated) * fit[kind].length) ** 2,
      0,
    );
    // That estimate shrinks to nothing when nearly every claim holds, where the stated probabilities' own variance does not.
    const binomial = claims.reduce(
      (sum, [probability, held]) => sum + (typeof held === 'boolean' ? probability * (1 - probability) : 0),
      0,
    );
    return { count: claims.length, stated, realised, error: Math.sqrt(Math.max(squares, binomial)) / claims.length };
  };
  return Object.fromEntries(Object.keys(fits[0]).map((kind) => [kind, summarise(kind)]));
}
