import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { summariseBatch } from '../../src/engine/batch/records';
import { joinNames } from '../../src/presentation/command-line';
import { closedGate, HOSTILE_NAMES, hostileRows, merged, run, saved, scanRows } from '../batch/scans';
import { CLI } from '../cli/run';
import { temporaryFolder } from '../engine/files/folder';
import { Cluster } from './cluster';

const cluster = new Cluster();
beforeAll(() => cluster.start());
afterAll(() => cluster.stop());

function submit(cwd, commandArguments, env = {}) {
  const options = { cwd, env: { ...cluster.env, ...env }, encoding: 'utf8' };
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'batch', ...commandArguments], options);
  const [array, merge] = Array.from(stderr.matchAll(/Submitted job (\d+)/g), ([, job]) => job);
  return { status, stderr, array, merge };
}

const text = (...path) => readFileSync(join(...path), 'utf8');

/** Twelve responses in three tasks, the second of which stalls with two of its four done. */
async function stalledScan() {
  const at = temporaryFolder();
  run(saved(at('scan.csv'), scanRows({ responses: 12 })), at('local'));
  const gate = closedGate(at('gate'));
  const command = ['scan.csv', '--responses', 'g*', '--out', 'out', '--slurm', '3'];
  const jobs = submit(at(), command, { ...gate.env, STALL_TASK: '2' });
  expect(jobs.status, jobs.stderr).toBe(0);
  await gate.reached();
  return { at, gate, command, ...jobs };
}

test('a cancelled task is named by the merge, and the same command resubmits it alone', async () => {
  const { at, command, array, merge } = await stalledScan();
  expect(cluster.describe(merge, '%T %E')[0]).toMatch(`PENDING afterany:${array}`);
  cluster.command('scancel', `${array}_2`);
  await cluster.drained();
  expect(cluster.describe(array, '%K %T')).toEqual(['1 COMPLETED', '2 CANCELLED', '3 COMPLETED']);
  expect(cluster.describe(merge, '%T')).toEqual(['FAILED']);
  expect(text(at('out'), 'slurm', `merge-${merge}.log`)).toMatch(
    '2 of 12 responses are missing or damaged: "g8" and "g11"',
  );
  expect(readdirSync(at('out'))).not.toContain('effects.csv');

  const again = submit(at(), command);
  await cluster.drained();
  expect(cluster.describe(again.array, '%K %T')).toEqual(['2 COMPLETED']);
  expect(text(at('out'), 'slurm', `task-${again.array}_2.log`)).toMatch(
    '4 of 4 responses in shard 2/3 (2 by an earlier run)',
  );
  expect(text(at('out'), 'effects.csv')).toBe(merged(at('local')));
});

test('a task that Slurm requeues carries on, and the merge waits for it', async () => {
  const { at, gate, array } = await stalledScan();
  cluster.command('scontrol', 'requeue', `${array}_2`);
  await expect.poll(() => cluster.describe(`${array}_2`, '%T'), { timeout: 90_000 }).toEqual(['PENDING']);
  gate.open();
  await cluster.drained();
  expect(text(at('out'), 'slurm', `task-${array}_2.log`)).toMatch(/REQUEUE[^]*\(2 by an earlier run\)/);
  expect(text(at('out'), 'effects.csv')).toBe(merged(at('local')));
});

test.each([
  ['50% of %j %A_%a "it\'s" $HOME `id`\n#PBS -q none\r\n*', 3],
  ['back\\slash %j', 2],
])('any name survives, and the options reach sbatch: %j', async (name, logs) => {
  const at = temporaryFolder();
  mkdirSync(at(name));
  run(saved(at(`${name}/${name}.csv`), hostileRows()), at('local'), { responses: HOSTILE_NAMES, seed: -3 });
  const { status, stderr, array, merge } = submit(at(name), [
    ...[`${name}.csv`, `--responses=${joinNames(HOSTILE_NAMES)}`, '--seed=-3', '--out', name, '--threads', '2'],
    ...['--slurm', '2', '--', '-p', 'other', '--time=7', '--job-name', 'my $scan; 1'],
  ]);
  expect(status, stderr).toBe(0);
  await cluster.drained();
  expect(cluster.describe(array, '%T %P %l %c %j')).toEqual(Array(2).fill('COMPLETED other 7:00 2 my $scan; 1'));
  expect(cluster.describe(merge, '%T %P %l %c')).toEqual(['COMPLETED other 7:00 1']);
  const out = at(`${name}/${name}`);
  expect(summariseBatch(out).responses).toEqual(HOSTILE_NAMES);
  expect(text(out, 'effects.csv')).toBe(merged(at('local')));
  expect(readdirSync(join(out, 'slurm')).filter((file) => file.endsWith('.log'))).toHaveLength(logs);
  expect(readdirSync(at(name)).sort()).toEqual([name, `${name}.csv`]);
});

test("Slurm's own refusal is passed on, and nothing is queued", () => {
  const at = temporaryFolder();
  saved(at('scan.csv'), scanRows());
  const { status, stderr } = submit(at(), [
    'scan.csv',
    '--responses=g*',
    '--out=out',
    '--slurm=2',
    '--',
    '--partition=none',
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^sbatch failed, and said: .*invalid partition/)]);
  expect(cluster.command('squeue', '--noheader')).toBe('');
});
