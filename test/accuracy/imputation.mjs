// What multiple imputation makes of an effect, and of null columns, that have gaps.
// The yardstick is the fit of the same sample before it lost them.
import { Random, withAnalysis } from '../reproduce/engine.mjs';
import {
  autoregressiveRows,
  averageOver,
  binaryOutcome,
  countOutcome,
  laplaceNoise,
  list,
  normalNoise,
} from '../reproduce/simulation.mjs';
import { markdown } from '../reproduce/tables.mjs';

const NULLS_WITH_GAPS = 4;
/** The chance of a gap in a row whose response is at most the median, and in any other. */
const LOSS = [0.2, 0.4];

/** `variable` is the term that is followed, and `effect` its coefficient. x2 to x20 have the effect `others`. */
const USUAL = {
  rows: 200,
  columns: 45,
  correlation: 0,
  variable: 'x1',
  effect: 1,
  others: 1,
  term: (row) => row[0],
  recode: (row) => row,
  outcome: (random) => normalNoise(random, 1),
  request: {},
};

const levelOf = (value) => (value < -0.4 ? 'a' : value < 0.4 ? 'b' : 'c');

const DESIGNS = {
  'Twenty effects': {},
  'Neighbours correlated at 0.7': { correlation: 0.7 },
  'A weak effect': { effect: 0.3 },
  '300 columns': { columns: 300 },
  'A factor': {
    variable: 'x1[c]',
    effect: 2,
    term: (row) => Number(levelOf(row[0]) === 'c'),
    recode: (row) => row.with(0, levelOf(row[0])),
  },
  'A product': {
    variable: 'x1:x2',
    term: (row) => row[0] * row[1],
    request: { design: { interactions: ['x1', 'x2', 'x3'] } },
  },
  'A kept column': { request: { design: { keep: ['x1', 'x2'] } } },
  'Two classes': { rows: 500, others: 0.7, outcome: binaryOutcome, request: { family: 'binomial' } },
  Counts: { rows: 300, effect: 0.4, others: 0.25, outcome: countOutcome, request: { family: 'poisson' } },
  'Laplace noise': { outcome: (random) => laplaceNoise(random, 1), request: { family: 'laplace' } },
  horseshoe: { request: { method: 'horseshoe' } },
};

/** The first column and the last few lose values, each on its own. */
function samples({ rows, columns, correlation, effect, others, term, recode, outcome }, number) {
  const random = new Random(number, 'gaps');
  const [drawRow, respond] = [autoregressiveRows(random, columns, correlation), outcome(random)];
  const drawn = list(rows, drawRow);
  const y = drawn.map((row) => respond(effect * term(row) + others * row.slice(1, 20).reduce((a, b) => a + b)));
  const median = y.toSorted((a, b) => a - b)[rows >> 1];
  const isLost = (i, j) =>
    (j === 0 || j >= columns - NULLS_WITH_GAPS) && random.uniform() < LOSS[Number(y[i] > median)];
  const x = drawn.map((row) => recode(row));
  return { whole: { x, y }, gapped: { x: x.map((row, i) => row.map((value, j) => (isLost(i, j) ? '' : value))), y } };
}

function measure(sample, { columns, variable, effect, request }, missing) {
  const settings = request.family === 'laplace' ? {} : { draws: missing ? 200 : 1000 };
  return withAnalysis(sample, { ...request, settings, design: { ...request.design, missing } }, (analysis) => {
    const byName = new Map(analysis.result().variables.map((found) => [found.name, found]));
    const { mean, interval } = byName.get(variable);
    const nulls = list(NULLS_WITH_GAPS, (k) => byName.get(`x${columns - k}`).inclusion ?? NaN);
    return {
      ratio: mean / effect,
      covers: Number(interval[0] <= effect && effect <= interval[1]),
      nulls: nulls.reduce((a, b) => a + b) / NULLS_WITH_GAPS,
    };
  });
}

export function studyImputation(replicates, word) {
  const rows = Object.entries(DESIGNS)
    .filter(([name]) => name.includes(word))
    .map(([name, changes]) => {
      const design = { ...USUAL, ...changes };
      const [imputed, before] = averageOver(replicates, (number) => {
        const { whole, gapped } = samples(design, number);
        return [measure(gapped, design, 'multiple'), measure(whole, design)];
      });
      const cell = (key) => (Number.isNaN(before[key]) ? '' : `${imputed[key].toFixed(2)} (${before[key].toFixed(2)})`);
      const row = [name, ...['ratio', 'covers', 'nulls'].map(cell)];
      console.error(row.join('  '));
      return row;
    });
  const headings = ['Design', 'Posterior mean ÷ truth', 'Coverage of 95%', 'Inclusion of a null'];
  return markdown({ title: `Multiple imputation (before the gaps), ${replicates} replicates`, headings, rows });
}
