import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';

let seen;

beforeAll(() => {
  const outdir = mkdtempSync(join(tmpdir(), 'sparsefit-pool-'));
  const fixture = 'test/engine/threads/fixture.ts';
  const entryPoints = { main: fixture, worker: fixture, supervisor: 'src/engine/threads/supervisor.ts' };
  buildSync({ entryPoints, outdir, bundle: true, platform: 'node' });
  seen = JSON.parse(execFileSync(process.execPath, [join(outdir, 'main.js')], { encoding: 'utf8', timeout: 120_000 }));
  rmSync(outdir, { recursive: true });
});

test('actors keep their state, on several threads, and answer in order', () => {
  expect(seen.counted.map(({ count }) => count)).toEqual([12, 22, 32, 42]);
  expect(new Set(seen.counted.map(({ threadId }) => threadId)).size).toBe(3);
});

test('light work begins on the calling thread, and passes to the others without losing a turn', () => {
  const threadsOf = (turn) => new Set(turn.map(({ threadId }) => threadId)).size;
  expect([seen.turns[0], seen.turns.at(-1)].map(threadsOf)).toEqual([1, 3]);
  seen.turns.forEach((turn, t) =>
    expect(turn.map(({ count }) => count)).toEqual([0, 100_000, 200_000, 300_000].map((start) => start + t + 1)),
  );
});

test('threads that were sent for in vain serve the next group', () => {
  const [before, after] = seen.abandoned;
  expect([...before, ...after].map(({ count }) => count)).toEqual([2, 3, 11, 21]);
  expect(after[1].threadId).not.toBe(after[0].threadId);
});

test('threads read and grow one heap', () => {
  expect(seen.totals).toEqual([0, 1, 2, 3, 4, 5].map((i) => 4e7 + 3e6 * i));
});

test('a refusal on another thread is still a refusal, with its options', () => {
  expect(seen.refused).toBe('Refusal: No (--missing fill).');
});

test('a thread that dies gives an error, not a hang', () => {
  expect(seen.died).toBe('Error: A worker thread stopped.');
});
