// The share of planted pairs of correlated columns that hashing finds.
import { column, matrix, range } from '../../src/numerics/arrays';
import { standardiseColumns } from '../../src/numerics/columns';
import { scoped } from '../../src/numerics/heap';
import { Random } from '../../src/numerics/random';
import { closestByHashing } from '../../src/numerics/signatures';
import { inlineWorkers } from '../../src/numerics/tasks';

const ROWS = 200;
const PLANTED = 200;
const CORRELATIONS = [0.7, 0.8, 0.9, 0.95, 0.99];
const SHAPES = [
  [5000, 0],
  [20_000, 0],
  [200_000, 0],
  [20_000, 0.5],
  [20_000, 0.9],
];

/** All columns correlate by `common`, and `PLANTED` pairs by each of the correlations above it. */
function sharesFound(columns, common) {
  const random = new Random(1, 'planted pairs');
  const shared = range(ROWS).map(() => Math.sqrt(common) * random.normal());
  const x = matrix(ROWS, columns);
  for (let i = 0; i < x.values.length; i++) x.values[i] = random.normal();
  const planted = CORRELATIONS.map((_, c) => range(PLANTED).map((k) => c * PLANTED + k));
  const partnerOf = (j) => columns - 1 - j;
  CORRELATIONS.forEach((correlation, c) => {
    const own = Math.max((correlation - common) / (1 - common), 0);
    for (const j of planted[c]) {
      const partner = column(x, partnerOf(j));
      partner.set(partner.map((value, i) => own * x.values[j * ROWS + i] + Math.sqrt(1 - own * own) * value));
    }
  });
  for (let i = 0; i < x.values.length; i++) x.values[i] = shared[i % ROWS] + Math.sqrt(1 - common) * x.values[i];
  standardiseColumns(x, null, ROWS);
  const matches = closestByHashing(x, Int32Array.from(range(columns)), random, inlineWorkers);
  const lists = (j, other) => matches[2 * j] === other || matches[2 * j + 1] === other;
  const isFound = (j) => lists(j, partnerOf(j)) || lists(partnerOf(j), j);
  return planted.map((firsts, c) =>
    CORRELATIONS[c] > common ? (firsts.filter(isFound).length / PLANTED).toFixed(2) : '',
  );
}

export const pairsTable = () => ({
  title: 'Share of planted pairs found',
  headings: ['Columns', 'The others correlate by', ...CORRELATIONS.map((correlation) => `Pair at ${correlation}`)],
  rows: SHAPES.map(([columns, common]) => [
    columns.toLocaleString('en'),
    common,
    ...scoped(() => sharesFound(columns, common)),
  ]),
});
