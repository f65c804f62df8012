// Builds everything that ships into dist/. With --engine, only the command line and the library's code.
import { chmodSync } from 'node:fs';
import { build } from 'esbuild';
import { buildEditor } from './build-editor.mjs';
import { buildKernels } from './kernels.mjs';
import { leanMatrix } from './lean-matrix.mjs';
import { leanZod } from './lean-zod.mjs';
import { noteBundledPackages, writeNotices } from './notices.mjs';

const LIBRARY = 'src/api/library/index.ts';

await buildKernels();

await build({
  entryPoints: {
    cli: 'src/cli/main.ts',
    library: LIBRARY,
    engine: 'src/server/main.ts',
    watchdog: 'src/server/watchdog.ts',
    worker: 'src/engine/threads/worker.ts',
    supervisor: 'src/engine/threads/supervisor.ts',
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  plugins: [leanMatrix, leanZod, noteBundledPackages],
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: true,
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);

if (!process.argv.includes('--engine')) {
  // The compiler takes a while even to load.
  const { writeDeclarations } = await import('./declarations.mjs');
  await Promise.all([buildEditor(), writeDeclarations(LIBRARY, 'dist/library.d.ts')]);
}

writeNotices('dist/third-party-notices.txt');
