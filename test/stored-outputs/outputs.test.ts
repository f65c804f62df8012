// A seed decides every digit, on any build of V8. SPARSEFIT_NODE names another Node to run the command line with.
// After a change that is meant to move numbers, record them again: npx vitest run stored-outputs --update
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { methods } from '../../src/methods/list';
import { range } from '../../src/numerics/arrays';
import { exp } from '../../src/numerics/elementary';
import { csvOf, records } from '../analysis/tables';
import { CLI, DIABETES } from '../cli/run';

const folder = mkdtempSync(join(tmpdir(), 'sparsefit-outputs-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** A factor, a contrast, a column with gaps, weights, and a response of each family. */
const mixed = records(120, (random, i) => {
  const x = range(16).map(() => random.normal());
  x[15] = x[0] + 0.2 * x[15];
  const signal = 4 * (x[15] - x[0]) + 0.7 * x[1] + (i % 3 === 0 ? 0.8 : 0);
  return {
    ...Object.fromEntries(x.map((value, j) => [`x${j}`, j === 1 && i % 9 === 0 ? '' : value.toFixed(4)])),
    site: ['north', 'south', 'west'][i % 3],
    w: 1 + (i % 2),
    size: exp(0.3 * (signal + random.normal())).toFixed(4),
    event: Number(random.uniform() < 1 / (1 + exp(-signal))),
    count: random.poisson(exp(0.5 * signal)),
  };
});
writeFileSync(join(folder, 'mixed.csv'), csvOf(mixed));

function output(...commandArguments) {
  const node = process.env.SPARSEFIT_NODE ?? process.execPath;
  const options = { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(node, [CLI, ...commandArguments], options);
  expect(status, stderr).toBe(0);
  return stdout;
}

const digest = (text) => createHash('sha256').update(text).digest('hex').slice(0, 24);

/** Of everything but the timing, and the wording of warnings and reasons, which tests of their own hold. */
function digestOfJson(text) {
  const wording = ['timing', 'message', 'reason', 'options'];
  return digest(JSON.stringify(JSON.parse(text), (key, value) => (wording.includes(key) ? undefined : value)));
}

function fitted(file, options) {
  const text = output('fit', file, '--json', ...options.split(' '));
  return `${JSON.parse(text).explained} ${digestOfJson(text)}`;
}

const on = (response) =>
  `--response ${response} --exclude ${['size', 'event', 'count', 'w'].filter((name) => name !== response)}`;

test.each(methods.map(({ id }) => id))('%s on the diabetes sample', (method) => {
  expect(fitted(DIABETES, `--response y --method ${method}`)).toMatchSnapshot();
});

test.each([
  `${on('size')} --transform log --sensitivity`,
  `${on('size')} --family laplace`,
  `${on('size')} --missing multiple --set draws=200`,
  `${on('size')} --interactions site,x1 --select bd-is`,
  `${on('size')} --method horseshoe --set draws=400`,
  `--response size --exclude event,count --weights w --method lasso`,
  on('event'),
  `${on('event')} --method mcp`,
  `${on('count')} --family poisson`,
  `${on('count')} --family poisson --method bava-mio`,
  `${on('size')} --lags 1 --squares x2 --keep site --set draws=400`,
  `${on('event')} --keep site --select bd-fd --set draws=400`,
  `${on('event')} --missing multiple --set draws=40`,
  `${on('event')} --method lasso --set relax=true --set alpha=0.5`,
  `${on('count')} --family poisson --method scad --set tuning=ebic`,
  `--response count --exclude size,event --weights w --family poisson --method adaptive-lasso`,
])('%s', (options) => {
  expect(fitted('mixed.csv', options)).toMatchSnapshot();
});

test.each([
  `${on('size')} --transform log --set draws=400`,
  `${on('size')} --family laplace`,
  `${on('event')} --set draws=400`,
  `${on('count')} --family poisson --set draws=400`,
  `${on('count')} --family poisson --method lasso`,
])('predictions of %s', (options) => {
  output('fit', 'mixed.csv', ...`${options} --out model.sparsefit.json --force`.split(' '));
  expect(digest(output('predict', 'model.sparsefit.json', 'mixed.csv'))).toMatchSnapshot();
});

test.each([
  `${on('size')} --family laplace --methods vb`,
  `${on('event')} --methods spike-slab,lasso --set draws=100`,
  `${on('count')} --family poisson --methods lasso`,
])('comparison of %s', (options) => {
  expect(digestOfJson(output('compare', 'mixed.csv', '--json', ...options.split(' ')))).toMatchSnapshot();
});
