import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, onTestFinished, test } from 'vitest';
import { arrayRanges } from '../../src/cli/batch/slurm-scripts';
import { summariseBatch } from '../../src/engine/batch/records';
import { joinNames } from '../../src/presentation/command-line';
import { CLI, sparsefit } from '../cli/run';
import { temporaryFolder } from '../engine/files/folder';
import { closedGate, HOSTILE_NAMES, hostileRows, merged, run, saved, scanRows } from './scans';

/** A scan, the command that fits it, and the CSV that one thread makes of it. */
function scan(request = {}, predictors = 6) {
  const at = temporaryFolder();
  run(saved(at('scan.csv'), scanRows({ responses: 12, predictors })), at('plain'), request);
  return {
    at,
    command: ['batch', at('scan.csv'), '--responses', 'g*', '--out', at('out')],
    whole: merged(at('plain')),
  };
}

function start(commandArguments, env = {}) {
  const child = spawn(process.execPath, [CLI, ...commandArguments], {
    env: { ...process.env, ...env },
    stdio: 'ignore',
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, status: once(child, 'exit').then(([status]) => status) };
}

test.each([
  [{}, []],
  [{ method: 'lasso' }, ['--method', 'lasso']],
  [{ network: true, design: { lags: 1 }, method: 'vb' }, ['--network', '--lags=1', '--method=vb']],
])('shards that start together, on any threads, give the same bytes: %j', async (request, flags) => {
  const { at, command, whole } = scan(request, 25);
  const shards = [1, 2, 3].map((index) => start([...command, ...flags, `--shard=${index}/3`, `--threads=${index}`]));
  expect(await Promise.all(shards.map(({ status }) => status))).toEqual([0, 0, 0]);
  expect(sparsefit('merge', at('out'))).toMatchObject({ status: 0, stdout: whole });
  expect(whole).toMatch(/^response,variable,/);
});

test('a killed run loses only the fits under way', async () => {
  const { at, command, whole } = scan();
  const gate = closedGate(at('gate'));
  const { child, status } = start([...command, '--threads=2'], gate.env);
  await gate.reached(2);
  child.kill('SIGKILL');
  await status;
  const missing = expect.stringMatching(/8 of 12 responses are missing.*"g11" and "g12"/);
  expect(sparsefit('merge', at('out'))).toMatchObject({ status: 2, stdout: '', stderr: missing });
  expect(sparsefit(...command).stderr).toMatch('Fitted 12 of 12 responses (4 by an earlier run).');
  expect(merged(at('out'))).toBe(whole);
});

test('a task and its twin may both write a response', async () => {
  const { at, command, whole } = scan();
  const gate = closedGate(at('gate'));
  const first = start([...command, '--threads=1'], gate.env);
  await gate.reached();
  expect(sparsefit(...command).status).toBe(0);
  gate.open();
  expect(await first.status).toBe(0);
  expect(merged(at('out'))).toBe(whole);
  expect(readdirSync(at('out/fits'))).toHaveLength(12);
});

test('names stay text in the CSV and on the terminal, and failures are told', () => {
  const at = temporaryFolder();
  const red = HOSTILE_NAMES[4];
  saved(
    at('scan.csv'),
    hostileRows().map((row) => ({ ...row, [red]: 1 })),
  );
  const fitting = sparsefit('batch', at('scan.csv'), `--responses=${joinNames(HOSTILE_NAMES)}`, '--out', at('out'));
  const merging = sparsefit('merge', at('out'));
  for (const { status, stderr } of [fitting, merging]) {
    expect([status, stderr]).toEqual([0, expect.stringContaining('Failed: "\\u001b[31mred".')]);
    expect(stderr).not.toContain('\x1b');
  }
  const expected = HOSTILE_NAMES.filter((name) => name !== red).map((name) => name.replace(/^[=-]/, "'$&"));
  expect([...new Set(parse(merging.stdout, { from: 2 }).map(([response]) => response))]).toEqual(expected);
});

test('merge --out replaces a file only when forced, and the data never', () => {
  const { at, whole } = scan();
  const merge = (...flags) => sparsefit('merge', at('plain'), '--out', ...flags);
  expect(merge(at('effects.csv'))).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(at('effects.csv'), 'utf8')).toBe(whole);
  expect(merge(at('effects.csv')).stderr).toMatch('already exists');
  expect(merge(at('scan.csv'), '--force').stderr).toMatch('is an input');
});

test.each([
  [['--shard', '0/2'], /I from 1 to N/],
  [['--shard', '3/2'], /I from 1 to N/],
  [['--shard', '1/2', '--slurm', '2'], /cannot be used with/],
  [['g2'], /"g2" is one argument too many/],
  [['--', '--time=5'], /after --slurm N/],
  [['--slurm', '2', '--', '--arr=1-9'], /Leave out "--arr=1-9"/],
  [['--family', 'poisson'], /^Failed: "g1".*--family gaussian[^]*No response could be fitted/],
])('%j is refused', (flags, message) => {
  const at = temporaryFolder();
  const outcome = sparsefit('batch', saved(at('scan.csv'), scanRows()), '--responses=g*', '--out', at('out'), ...flags);
  expect(outcome).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

describe.skipIf(process.platform === 'win32')('--slurm, with a stand-in for sbatch', () => {
  function submit(at, sbatchScript, ...flags) {
    mkdirSync(at('bin'));
    if (sbatchScript) writeFileSync(at('bin/sbatch'), `#!/bin/sh\n${sbatchScript}\n`, { mode: 0o755 });
    const command = [CLI, 'batch', at('scan.csv'), '--out', at('out'), '--slurm', '2', ...flags];
    return spawnSync(process.execPath, command, { env: { PATH: at('bin') }, encoding: 'utf8' });
  }

  test.each([
    [null, /There is no sbatch on the PATH/],
    ['echo "no such account" >&2; exit 1', /sbatch failed, and said: no such account/],
    ['echo "Welcome"', /gave no job number/],
    ['case "$*" in *--array*) echo "41;north";; *) exit 1;; esac', /merge was not submitted.*when job 41 has ended/],
  ])('says what went wrong: %s', (script, message) => {
    const at = temporaryFolder();
    saved(at('scan.csv'), scanRows());
    expect(submit(at, script, '--responses=g*')).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  test('writes a script that repeats the request', () => {
    const at = temporaryFolder();
    const rows = hostileRows().map((row, i) => ({ '-id $x': `k${i}`, ...row }));
    saved(at('scan.csv'), rows);
    const predictorsPath = saved(
      at("it's\n$x.csv"),
      rows.map((row, i) => ({ '-id $x': row['-id $x'], z: Math.sin(i) })),
    );
    const flags = [
      '--predictors',
      predictorsPath,
      '--key=-id $x',
      '--network',
      '--lags=1',
      '--method=lasso',
      '--keep=z',
    ];
    expect(submit(at, 'echo 7', `--responses=${joinNames(HOSTILE_NAMES)}`, ...flags).status).toBe(0);
    const task = spawnSync('sh', [at('out/slurm/task.sh')], { env: { SLURM_ARRAY_TASK_ID: '2' }, encoding: 'utf8' });
    expect(task.stderr).toMatch('Fitted 3 of 3 responses in shard 2/2');
    expect(summariseBatch(at('out')).pending).toEqual(HOSTILE_NAMES.filter((_, position) => position % 2 === 0));
  });

  test('lists tasks as ranges', () => {
    expect(arrayRanges([1, 2, 3, 5, 7, 8])).toBe('1-3,5,7-8');
  });
});
