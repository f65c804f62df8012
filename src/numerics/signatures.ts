// Locality-sensitive hashing of columns by the signs of their random projections. Two columns that correlate by ρ
// differ in a share arccos(ρ)/π of those signs, so close ones often agree on a random few, and share a bucket.
import { indices, indicesOf, range, uninitialised, type Indices, type Matrix, type Vector } from './arrays';
import { log2 } from './elementary';
import { scoped } from './heap';
import { kernels } from './kernels';
import { columnStrips } from './products';
import type { Random } from './random';
import { defineTask, type Workers } from './tasks';

const WORDS = 4;
const BITS = 32 * WORDS;
/** What a correlation of 0.55 gives on average. */
const MOST_DIFFERING_BITS = 40;
/** About this many unrelated columns share a bucket, and a column is compared with at most twice as many. */
const BUCKET = 128;
/** The finer tables have ever longer keys, which part a large group of correlated columns but not its closest pairs. */
const TABLES = { plain: 32, finer: 16, longestKey: 80 };

/**
 * A column's rows get random signs and are summed into `BITS` bins, which Hadamard's transform then mixes. That projects
 * it about as well as Gaussian directions would, for one addition a row. A short column is repeated under other signs,
 * or the empty bins would make the bits repeat.
 */
const signatureTask = defineTask('signatures', ({ out, signs, x }: { out: Indices; signs: Vector; x: Matrix }) =>
  scoped(() => {
    const bins = uninitialised(BITS);
    kernels.signColumns(
      out.byteOffset,
      x.values.byteOffset,
      x.rows,
      x.columns,
      signs.byteOffset,
      signs.length / x.rows,
      bins.byteOffset,
    );
  }),
);

function signaturesOf(x: Matrix, random: Random, workers: Workers): Indices {
  // Unequal sizes keep the projections of a discrete column from being exactly zero.
  const signs = uninitialised(x.rows * Math.max(Math.floor(BITS / x.rows), 1));
  for (let i = 0; i < signs.length; i++) signs[i] = (random.uniform() < 0.5 ? -1 : 1) * (1 + random.uniform() / 10);
  const signatures = indices(WORDS * x.columns);
  const jobs = columnStrips(x).map(({ first, part }) => ({ out: signatures.subarray(WORDS * first), signs, x: part }));
  workers.map(signatureTask, jobs, { cost: 4 * x.values.length });
  return signatures;
}

/**
 * Entries 2j and 2j + 1 are the columns that seem most correlated with column j, of either sign, or -1. The columns
 * must be centred. Those of one group are not matched.
 */
export function closestByHashing(x: Matrix, groups: Int32Array, random: Random, workers: Workers): Int32Array {
  return scoped(() => {
    const count = x.columns;
    const signatures = signaturesOf(x, random, workers);
    const matches = indices(4 * count, -1);
    for (let place = 1; place < matches.length; place += 2) matches[place] = MOST_DIFFERING_BITS + 1;
    const [keys, order, bars] = range(3).map(() => indices(count));
    const [sorted, mask] = [indices(WORDS * count), indices(WORDS)];
    const [ownGroups, hashBits] = [indicesOf(groups), Math.max(Math.ceil(log2(count)), 1)];
    const ends = indices(1 << hashBits);
    const shortestKey = Math.max(Math.round(log2(count / BUCKET)), 0) + 1;
    for (let table = 1; table <= TABLES.plain + TABLES.finer; table++) {
      const extra = (Math.max(table - TABLES.plain, 0) * (TABLES.longestKey - shortestKey)) / TABLES.finer;
      const chosen = random.shuffle(range(BITS)).slice(0, shortestKey + extra);
      mask.fill(0);
      for (const bit of chosen) mask[bit >> 5] |= 1 << (bit & 31);
      kernels.hashSignatures(keys.byteOffset, signatures.byteOffset, count, mask.byteOffset, chosen[0], hashBits);
      kernels.orderByKey(order.byteOffset, ends.fill(0).byteOffset, ends.length, keys.byteOffset, count);
      kernels.matchSignatures(
        matches.byteOffset,
        signatures.byteOffset,
        ownGroups.byteOffset,
        order.byteOffset,
        ends.byteOffset,
        ends.length,
        2 * BUCKET,
        sorted.byteOffset,
        bars.byteOffset,
      );
    }
    return new Int32Array(2 * count).map((_, place) => matches[2 * place]);
  });
}
