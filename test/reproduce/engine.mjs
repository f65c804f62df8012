// The engine, bundled from source and run in this process, which spares a start-up and a JSON file for each fit.
// Its worker threads come from dist/, so build first.
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

const EXPORTS = `
  export { analyse } from './src/analysis/fit/analyse';
  export { readTable } from './src/formats/read';
  export { textSource } from './src/formats/source';
  export { Pool, defaultThreads } from './src/engine/threads/pool';
  export { Random } from './src/numerics/random';`;

function load() {
  const folder = mkdtempSync(join(tmpdir(), 'sparsefit-engine-'));
  const outfile = join(folder, 'engine.cjs');
  try {
    buildSync({ stdin: { contents: EXPORTS, resolveDir: root }, outfile, bundle: true, platform: 'node' });
    return createRequire(import.meta.url)(outfile);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { analyse, readTable, textSource, Pool, defaultThreads, Random } = load();
const workers = new Pool(defaultThreads(), join(root, 'dist'));

export { Random };

/** A sample `{ x, y }`, with a list of numbers for each row of x, as the lines of a CSV whose last column is `y`. */
export function* csvLines({ x, y }) {
  yield `${x[0].map((_, j) => `x${j + 1}`).join()},y\n`;
  for (const [i, row] of x.entries()) yield `${row.join()},${y[i]}\n`;
}

/** Fits a sample and hands the `Analysis` to `read`. `request` is a fit request without its response. */
export function withAnalysis(sample, request, read) {
  const table = readTable(textSource([...csvLines(sample)].join('')));
  const analysis = analyse(table, { response: 'y', ...request }, { workers, progress: () => undefined });
  try {
    return read(analysis);
  } finally {
    analysis.dispose();
  }
}

/** The sparse estimate under a view, as `{ intercept, beta, warnings }`, with a coefficient for each of `width` columns. */
export function estimateOf(analysis, width, view) {
  const { intercept, variables, warnings } = analysis.effects(view);
  const beta = new Array(width).fill(0);
  for (const { name, estimate } of variables) beta[Number(name.slice(1)) - 1] = estimate;
  return { intercept, beta, warnings: warnings.map(({ code }) => code) };
}

export function fit(sample, request) {
  return withAnalysis(sample, request, (analysis) => estimateOf(analysis, sample.x[0].length));
}

/** One fit, and its estimate under each of these rules. */
export function fitRules(sample, request, rules) {
  return withAnalysis(sample, request, (analysis) =>
    rules.map((select) => estimateOf(analysis, sample.x[0].length, { select })),
  );
}
