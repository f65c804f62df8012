import { expect, test } from 'vitest';
import { range } from '../../src/numerics/arrays';
import { analysisOf, codesOf, records } from './tables';

const odds = (probability) => probability / (1 - probability);

/** x0 is sure, x1 is in doubt, and the rest are noise. */
const table = (columns) =>
  records(200, (random) => {
    const x = range(columns).map(() => random.normal());
    return { ...Object.fromEntries(x.map((value, j) => [`x${j}`, value])), y: x[0] + 0.2 * x[1] + random.normal() };
  });

test('with one candidate the enumerated odds move by exactly four each way', () => {
  const { columns } = analysisOf(table(2), { design: { keep: ['x0'] } }).sensitivity();
  const [sparser, own, denser] = columns[0].inclusion.map(odds);
  expect([own / sparser, denser / own]).toEqual([expect.closeTo(4, 6), expect.closeTo(4, 6)]);
});

test.each(['bg-mcmc', 'rj-lasso'])('and so do those that %s samples', (method) => {
  const rows = table(2).map(({ x0, x1, y }) => ({ x1, y: y - x0 }));
  const { columns } = analysisOf(rows, { method, settings: { draws: 40_000 } }).sensitivity();
  const [sparser, own, denser] = columns[0].inclusion.map(odds);
  for (const factor of [own / sparser, denser / own]) expect(Math.abs(factor / 4 - 1)).toBeLessThan(0.1);
});

// The null columns that a denser prior lets in narrow the slab, which favours a weak effect a little more.
test.each(['spike-slab', 'bg-mcmc', 'rj-lasso'])(
  'among many columns %s moves a doubtful one by a few times, and raises no false alarm',
  (method) => {
    const sensitivity = analysisOf(table(80), { method }).sensitivity();
    const [sparser, own, denser] = sensitivity.columns.find(({ column }) => column === 'x1').inclusion.map(odds);
    for (const factor of [own / sparser, denser / own]) expect(factor).toSatisfy((value) => value > 3 && value < 7);
    expect(sensitivity.columns.filter(({ inclusion }) => inclusion[2] > 0.5 && inclusion[1] < 0.15)).toEqual([]);
    expect(codesOf(sensitivity)).not.toContain('not-converged');
  },
);
