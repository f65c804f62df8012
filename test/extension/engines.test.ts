// Drives the built child process, so it needs `npm run build` first.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { Cancelled } from '../../src/client/engine';
import { Engines } from '../../src/extension/fits/engines';
import { applyUpdate } from '../../src/model/protocol/update';
import { Refusal } from '../../src/model/refusal';

const folder = mkdtempSync(join(tmpdir(), 'sparsefit-engines-'));
const engines = new Engines(resolve('dist/engine.js'), () => 1);
const diabetes = resolve('media/samples/diabetes.csv');
const request = { response: 'y' };

afterEach(() => engines.dispose());
afterAll(() => rmSync(folder, { recursive: true }));

function impostor(code) {
  writeFileSync(join(folder, 'impostor.cjs'), `process.on('message', () => { ${code} });`);
  return new Engines(join(folder, 'impostor.cjs'), () => 1);
}

test('a change of view gives what a fit under that view gives', async () => {
  const engine = engines.start();
  const view = { select: 'bd-is', intervalLevel: 0.8 };
  const { result } = await engine.call('fit', { path: diabetes, request });
  const changed = applyUpdate(result, await engine.call('view', { from: {}, to: view }));
  const direct = await engine.call('fit', { path: diabetes, request: { ...request, view } });
  expect({ ...changed, timing: null }).toEqual({ ...direct.result, timing: null });
});

test('the table is kept until its file changes, and a refit from the seed then refuses', async () => {
  const path = join(folder, 'data.csv');
  copyFileSync(diabetes, path);
  const engine = engines.start();
  const first = await engine.call('fit', { path, request });
  const second = await engine.call('fit', { path, ...first.recipe });
  expect(second.result.timing.readMs).toBe(first.result.timing.readMs);

  writeFileSync(path, readFileSync(path, 'utf8').replace(',151\n', ',951\n'));
  await expect(engine.call('fit', { path, ...first.recipe })).rejects.toThrow(/has changed since/);
  expect((await engine.call('fit', { path, request })).result.intercept).not.toBe(first.result.intercept);
});

test('a refusal leaves the child working, and a malformed call ends it', async () => {
  const engine = engines.start();
  await expect(engine.call('fit', { path: diabetes, request: { response: 'absent' } })).rejects.toThrow(Refusal);
  expect(await engine.call('preview', { path: diabetes })).toHaveLength(11);
  await expect(engine.call('fit', { path: 7, request })).rejects.toThrow(/path/);
  expect(engine.alive).toBe(false);
});

test('stopping cancels the call under way and those that wait', async () => {
  const engine = engines.start();
  const endless = {
    path: resolve('media/samples/genes.csv'),
    request: { response: 'trait', settings: { draws: 1e9 } },
  };
  const outcomes = await Promise.allSettled([
    engine.call('fit', endless, () => engine.stop()),
    engine.call('catalogue', {}),
  ]);
  expect(outcomes.map(({ reason }) => reason instanceof Cancelled)).toEqual([true, true]);
});

test('only the three children used last are kept idle', async () => {
  const started = [];
  for (let i = 0; i < 4; i++) {
    started.push(engines.start());
    await started[i].call('catalogue', {});
    await started[0].call('catalogue', {});
  }
  expect(started.map(({ alive }) => alive)).toEqual([true, false, true, true]);
});

test.each([
  ['a reply of no known kind', "process.send({ type: 'other' })", /type/],
  [
    'an output of the wrong shape',
    "process.send({ type: 'done', output: { methods: [{ id: 1 }] } })",
    /expected string/,
  ],
  ['an exit', 'process.exit(3)', /stopped unexpectedly \(status 3\)/],
  [
    'an exhausted heap',
    "require('fs').writeSync(2, 'FATAL ERROR: JavaScript heap out of memory'); process.exit(134)",
    /ran out of memory/,
  ],
])('%s fails the call', async (_, code, message) => {
  await expect(impostor(code).methods()).rejects.toThrow(message);
});
