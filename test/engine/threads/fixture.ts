// Bundled twice by pool.test.ts: as the worker, and as a program that tries the pool and prints what it saw.
import { isMainThread, threadId } from 'node:worker_threads';
import { Pool } from '../../../src/engine/threads/pool';
import { Refusal } from '../../../src/model/refusal';
import { range, vector } from '../../../src/numerics/arrays';
import { defineActor, defineTask } from '../../../src/numerics/tasks';
import { sum } from '../../../src/numerics/vectors';
import { withFlags } from '../../../src/presentation/remedies';

const HEAVY = { cost: Infinity };
const LIGHT = { cost: 1e8 };

const total = defineTask('total', ({ shared, extra }) => sum(shared) + sum(vector(extra, 1)));

const counter = defineActor('counter', (start) => {
  const state = vector(1, start);
  return (order) => {
    if (!isMainThread && order === 'refuse') throw new Refusal('No.', [{ name: 'missing', value: 'fill' }]);
    if (!isMainThread && order === 'exit') process.exit(1);
    return { count: ++state[0], threadId };
  };
});

function outcome(action) {
  try {
    return action();
  } catch (error) {
    return `${error.name}: ${withFlags(error)}`;
  }
}

/** Asks, slowly, until the other threads have taken over. */
function handOver() {
  const group = new Pool(3).open(counter, [0, 100_000, 200_000, 300_000], LIGHT);
  const turns = [];
  do {
    turns.push(group.ask('count'));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  } while (turns.at(-1).every((reply) => reply.threadId === threadId));
  turns.push(group.ask('count'));
  group.close();
  return turns;
}

/** Closes a group whose threads have only just been sent for, and then uses them. */
function abandon() {
  const pool = new Pool(2);
  const group = pool.open(counter, [1, 2], LIGHT);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
  const before = group.ask('count');
  group.close();
  return [before, pool.open(counter, [10, 20], LIGHT).ask('count')];
}

if (isMainThread) {
  const handovers = { turns: handOver(), abandoned: abandon() };
  const pool = new Pool(3);
  const group = pool.open(counter, [10, 20, 30, 40], HEAVY);
  group.ask('count');
  const counted = group.ask('count');
  const refused = outcome(() => group.ask('refuse'));
  // Larger than the heap was when the threads started.
  const shared = vector(2e7, 2);
  const totals = pool.map(
    total,
    range(6).map((i) => ({ shared, extra: 3e6 * i })),
    HEAVY,
  );
  console.log(JSON.stringify({ ...handovers, counted, refused, totals, died: outcome(() => group.ask('exit')) }));
} else {
  void import('../../../src/engine/threads/worker');
}
