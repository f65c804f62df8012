import { existsSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mergeBatch } from '../../src/engine/batch/merge';
import { summariseBatch } from '../../src/engine/batch/records';
import { reopenResponse } from '../../src/engine/batch/reopen';
import { findResponses, matchesPattern } from '../../src/engine/batch/responses';
import { Refusal } from '../../src/model/refusal';
import { Random } from '../../src/numerics/random';
import { quietContext } from '../../src/numerics/tasks';
import { withFlags } from '../../src/presentation/remedies';
import { temporaryFolder } from '../engine/files/folder';
import { networkCsv, simulateNetwork, SPARSE } from './networks.mjs';
import { merged, run, saved, scanRows } from './scans';

/** As the command line would word it. */
function refusalOf(attempt) {
  try {
    attempt();
  } catch (error) {
    if (error instanceof Refusal) return withFlags(error);
    throw error;
  }
}

const pick = (row, pattern) => Object.fromEntries(Object.entries(row).filter(([name]) => pattern.test(name)));

describe('responses', () => {
  const columns = ['g10', 'age', 'g2', 'g*', 'g.3', 'w'];
  const find = (responses, rest = {}) => findResponses(columns, { responses, ...rest });

  test('come once each, in file order, and an exact name is no pattern', () => {
    expect(find(['g?', 'age', 'g1*', 'g2'])).toEqual(['g10', 'age', 'g2', 'g*']);
    expect(find(['g*'])).toEqual(['g*']);
    expect(find(['*'], { design: { exclude: ['g2'], keep: ['age'], weights: 'w' } })).toEqual(['g10', 'g*', 'g.3']);
  });

  test('a pattern matches as the regular expression does', () => {
    const textOf = (marks) => fc.string({ unit: fc.constantFrom(...marks), maxLength: 7 });
    const law = fc.property(textOf('ab😀*?'), textOf('ab😀*'), (pattern, name) => {
      const expression = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'u');
      return matchesPattern(pattern, name) === expression.test(name);
    });
    fc.assert(law, { seed: 1, numRuns: 5000 });
  });
});

test('each response finds its own predictor, and no other response', () => {
  const at = temporaryFolder();
  // Responses four apart share a predictor, and so would explain each other well.
  run(saved(at('scan.csv'), scanRows({ responses: 8, predictors: 4 })), at('out'));
  const rows = parse(merged(at('out')), { columns: true, cast: true });
  expect(rows.every(({ variable }) => variable.startsWith('x'))).toBe(true);
  const strong = rows.filter(({ estimate }) => Math.abs(estimate - 2) < 0.5);
  expect(strong.map(({ response, variable }) => response + variable).join()).toBe(
    'g1x1,g2x2,g3x3,g4x4,g5x1,g6x2,g7x3,g8x4',
  );
  for (const row of strong)
    expect(row.lower < row.estimate && row.estimate < row.upper && row.inclusion > 0.99).toBe(true);
});

test('each count has a dispersion of its own', () => {
  const at = temporaryFolder();
  const random = new Random(1);
  const count = (x, theta) => random.poisson((Math.exp(2 + x) * random.gamma(theta)) / theta);
  const rows = scanRows({ responses: 2, rows: 150 }).map((row) => ({
    ...row,
    g1: count(row.x1, 1),
    g2: count(row.x2, 30),
  }));
  run(saved(at('counts.csv'), rows), at('out'), { family: 'negative-binomial' });
  const effects = parse(merged(at('out')), { columns: true, cast: true });
  expect(effects.map(({ response, variable, family }) => [response, variable, family].join())).toEqual([
    'g1,x1,negative-binomial',
    'g2,x2,negative-binomial',
  ]);
  const [wide, narrow] = effects.map(({ lower, upper }) => upper - lower);
  expect(wide / narrow).toBeGreaterThan(2);
});

test('twin markers are reported as a set', () => {
  const at = temporaryFolder();
  const rows = scanRows({ responses: 2 }).map((row, i) => ({ ...row, twin: row.x1 + 0.001 * Math.sin(i) }));
  run(saved(at('scan.csv'), rows), at('out'));
  const [first] = parse(merged(at('out')), { columns: true, cast: true });
  expect(first.credible_set.split(',').sort()).toEqual(['twin', 'x1']);
  expect(first.set_probability).toBeGreaterThan(0.95);
});

test("a response's numbers depend on its name and the seed, not on its place or its company", () => {
  const at = temporaryFolder();
  const rows = scanRows().map((row) => ({ ...row, g7: row.g4 }));
  const linesOf = (folder, response) =>
    parse(merged(at(folder)))
      .filter(([name]) => name === response)
      .map((cells) => cells.slice(1));
  run(saved(at('all.csv'), rows), at('all'));
  run(
    saved(
      at('one.csv'),
      rows.map((row) => pick(row, /x|g4/)),
    ),
    at('one'),
  );
  run(at('one.csv'), at('reseeded'), { seed: 2 });
  expect(linesOf('one', 'g4')).not.toEqual([]);
  expect(linesOf('all', 'g4')).toEqual(linesOf('one', 'g4'));
  expect(linesOf('all', 'g7')).not.toEqual(linesOf('one', 'g4'));
  expect(linesOf('reseeded', 'g4')).not.toEqual(linesOf('one', 'g4'));
});

test.each([
  {},
  { method: 'lasso', settings: { stability: 10 } },
  { method: 'horseshoe', view: { intervalLevel: 0.8 } },
  { design: { keep: ['site'], weights: 'w', squares: ['x1'] }, view: { select: 'fdr', fdrLevel: 0.2 } },
  { design: { lags: 2, exclude: ['w'] } },
  { network: true, design: { lags: 1, interactions: ['g1', 'x1', 'x2'] } },
])('a reopened response has the stored numbers: %j', (request) => {
  const at = temporaryFolder();
  const rows = scanRows({ responses: 3, predictors: 4 }).map((row, i) => ({
    ...row,
    g2: i % 9 === 4 ? '' : row.g2,
    g3: row.g3 > 0 ? 'yes' : 'no',
    site: 'abc'[i % 3],
    w: 1 + (i % 2),
  }));
  run(saved(at('scan.csv'), rows), at('out'), request);
  const { responses, effects, failed } = summariseBatch(at('out'));
  expect(failed.map(({ response }) => response)).toEqual(request.method === 'horseshoe' ? ['g3'] : []);
  for (const response of responses.slice(0, 3 - failed.length)) {
    const analysis = reopenResponse(at('out'), response, quietContext(1));
    const numbers = ({ estimate, interval, inclusion, kept, stability }) => [
      estimate,
      interval,
      inclusion,
      kept,
      stability,
    ];
    const refitted = analysis.result().variables.filter(({ selected }) => selected);
    const stored = effects.filter((effect) => effect.response === response);
    expect(stored).not.toEqual([]);
    expect(stored.map((effect) => [effect.variable, numbers(effect)])).toEqual(
      refitted.map((row) => [row.name, numbers(row)]),
    );
    analysis.dispose();
  }
});

test('a response that fails is recorded, and the rest go on', () => {
  const at = temporaryFolder();
  const path = saved(
    at('scan.csv'),
    scanRows({ responses: 3 }).map((row) => ({ ...row, g2: 5 })),
  );
  const failed = [{ response: 'g2', reason: expect.stringContaining('"g2"') }];
  expect(run(path, at('out'))).toMatchObject({ total: 3, resumed: 0, failed });
  expect(run(path, at('out'))).toMatchObject({ total: 3, resumed: 2, failed });
  expect(mergeBatch(at('out')).failed).toEqual(failed);
  expect(new Set(summariseBatch(at('out')).effects.map(({ response }) => response))).toEqual(new Set(['g1', 'g3']));
});

describe('a second file', () => {
  const rows = scanRows().map((row, i) => ({ id: `0${i}`, ...row, code: i % 3 }));
  const [responses, predictors] = [/id|g/, /id|x|code/].map((pattern) => rows.map((row) => pick(row, pattern)));
  const joined = (at, right, request = {}) =>
    run(
      saved(at('y.csv'), responses),
      at('out'),
      { key: 'id', responses: ['*'], ...request },
      { predictorsPath: saved(at('x.csv'), right) },
    );

  test('in another order gives the bytes of one file, and its unmatched rows are reported', () => {
    const at = temporaryFolder();
    const request = { read: { types: [{ column: 'code', type: 'factor' }] }, design: { keep: ['code'] } };
    run(
      saved(
        at('whole.csv'),
        rows.slice(1).map((row) => pick(row, /g|x|code/)),
      ),
      at('whole'),
      request,
    );
    const { warnings } = joined(at, predictors.slice(1).reverse(), request);
    expect(warnings).toEqual([{ code: 'unmatched-keys', message: expect.stringContaining('"00"') }]);
    expect(merged(at('out'))).toMatch('code[2]');
    expect(merged(at('out')).replaceAll('unmatched-keys', '')).toBe(merged(at('whole')));
  });

  test('may not break the series that lags are taken from', () => {
    const at = temporaryFolder();
    expect(() => joined(at, predictors.toSpliced(10, 1), { design: { lags: 1 } })).toThrow(/Line 12 of "y.csv"/);
    expect(joined(at, predictors.slice(2, -2), { design: { lags: 1 } }).failed).toEqual([]);
  });

  test.each([
    [{ key: 'ID' }, /no column "ID" to join on in "y.csv"/],
    [{ key: undefined }, /joined on.* \(--key\)\.$/],
    [{ responses: ['x1'] }, /in the first file/],
    [{ responses: ['id'] }, /key and as a response/],
    [{ read: { types: [{ column: 'cod', type: 'factor' }] } }, /Did you mean "code"/],
  ])('is refused with %j', (request, message) => {
    expect(refusalOf(() => joined(temporaryFolder(), predictors, request))).toMatch(message);
  });
});

test.each([
  [{ responses: ['g1', 'g22'] }, /no column "g22".*Did you mean/],
  [{ responses: ['y*'] }, /No column matches "y\*"/],
  [{ responses: ['*'] }, /\(--predictors, --network\)/],
  [{ responses: ['g1'], design: { keep: ['g1'] } }, /both a response and an adjustment covariate.*--keep/],
  [{ design: { squares: ['g1'] } }, /both a response and among the squares.*--squares/],
  [{ method: 'none' }, /no method "none"/],
  [{ key: 'x1' }, /--predictors/],
  [{ network: true, design: { exclude: ['z'] } }, /no column "z"/],
  [{ network: true, design: { lags: 59 } }, /too few/],
  [{ network: true, design: { transform: 'log' } }, /logarithms in the file/],
])('%j is refused before a folder is made', (request, message) => {
  const at = temporaryFolder();
  expect(refusalOf(() => run(saved(at('scan.csv'), scanRows()), at('out'), request))).toMatch(message);
  expect(existsSync(at('out'))).toBe(false);
});

test('a network of 18 series and 150 steps is recovered', () => {
  const at = temporaryFolder();
  const { names, rows, links, coefficients } = simulateNetwork(SPARSE, new Random(1, 'network'));
  writeFileSync(at('network.csv'), networkCsv(names, rows));
  run(at('network.csv'), at('out'), { responses: ['*'], network: true, design: { lags: 2 } });
  const entry = (matrices, { lag, response, source }) =>
    matrices[lag]?.[names.indexOf(response)][names.indexOf(source)] ?? 0;
  const { effects } = summariseBatch(at('out'));
  const found = effects.filter((effect) => entry(links, effect) !== 0);
  const real = effects.filter((effect) => entry(coefficients, effect) !== 0);
  const covered = real.filter(
    (effect) => effect.interval[0] <= entry(coefficients, effect) && entry(coefficients, effect) <= effect.interval[1],
  );
  expect(links.flat(2).filter(Boolean)).toHaveLength(33);
  expect(found.length / 33).toBeGreaterThan(0.9);
  expect(real.length / effects.length).toBeGreaterThan(0.9);
  expect(covered.length / real.length).toBeGreaterThan(0.8);
  expect(real.every((effect) => effect.estimate * entry(coefficients, effect) > 0)).toBe(true);
  expect(effects.some(({ response, source, lag }) => response === source && lag === 0)).toBe(false);
});
