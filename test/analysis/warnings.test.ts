import { expect, test } from 'vitest';
import { describeMethods } from '../../src/analysis/request/catalogue';
import { range } from '../../src/numerics/arrays';
import { analysisOf, codesOf, generalised, records, trial } from './tables';

const methodsFor = (family) =>
  describeMethods()
    .filter(({ families }) => families.includes(family))
    .map(({ id }) => id);
const warningsOf = (rows, request, code) =>
  analysisOf(rows, request)
    .result()
    .warnings.filter((warning) => warning.code === code);

test.each(['gaussian', 'binomial', 'poisson', 'negative-binomial'])('ordinary %s data earn no warning', (family) => {
  expect(codesOf(analysisOf(records(200, generalised(family)), { family }).result())).toEqual([]);
});

test.each(methodsFor('gaussian'))('%s names a leak, once', (method) => {
  const rows = records(50, generalised('gaussian')).map((row) => ({ ...row, y: 1 + 2 * row.c }));
  expect(warningsOf(rows, { method }, 'exact-fit')).toEqual([
    { code: 'exact-fit', message: expect.stringContaining('"c"'), options: [{ name: 'exclude' }] },
  ]);
});

test.each(methodsFor('binomial'))('%s names a column that separates the classes', (method) => {
  const rows = records(60, generalised('binomial')).map((row) => ({ ...row, y: Number(row.c > 0) }));
  expect(warningsOf(rows, { method }, 'separation')).toEqual([
    { code: 'separation', message: expect.stringContaining('"c"'), options: [{ name: 'exclude' }] },
  ]);
});

test('a leak through many of very many columns is found', () => {
  const rows = records(90, (random) => {
    const x = range(120).map(() => random.normal());
    return { ...Object.fromEntries(x.map((value, j) => [`x${j}`, value])), y: x.slice(0, 14).reduce((a, b) => a + b) };
  });
  expect(warningsOf(rows, { method: 'lasso' }, 'exact-fit')[0].message).toMatch(
    /reproduced almost exactly by .* and 9 more/,
  );
});

test('separation by two columns together is found', () => {
  const rows = records(80, generalised('binomial')).map((row) => ({ ...row, y: Number(row.a + row.b > 0) }));
  expect(warningsOf(rows, {}, 'separation')[0].message).toMatch(/separated perfectly by "[ab]" and "[ab]"/);
});

test.each(['north', 'west'])('a level with only one class is found: %s', (level) => {
  const rows = records(150, trial).map((row, i) => ({ ...row, y: Number(row.site === level || i % 5 === 0) }));
  expect(warningsOf(rows, {}, 'separation')[0].message).toContain('site');
});

test('counts that vary too much are pointed out', () => {
  const rows = records(200, (random) => {
    const a = random.normal();
    return { a, y: random.poisson(Math.exp(2 + 0.5 * a) * random.gamma(1)) };
  });
  expect(warningsOf(rows, { family: 'poisson' }, 'overdispersion')).toHaveLength(1);
});

test.each([
  ['Poisson', 0, () => 1],
  ['overdispersed', 1, (random) => random.gamma(2) / 2],
])('imputed gaps neither feign nor hide excess variation in %s counts', (_, warnings, frailty) => {
  const rows = records(200, (random) => {
    const a = random.normal();
    const y = random.poisson(Math.exp(2 + 0.7 * a) * frailty(random));
    return { a: random.uniform() < 0.3 ? '' : a, y };
  });
  const request = { family: 'poisson', design: { missing: 'multiple' }, settings: { draws: 100 } };
  expect(warningsOf(rows, request, 'overdispersion')).toHaveLength(warnings);
});

test('too few draws are pointed out', () => {
  const request = { settings: { sampler: 'mcmc', draws: 20 } };
  expect(warningsOf(records(50, trial), request, 'not-converged')[0].message).toContain('20 draws');
});
