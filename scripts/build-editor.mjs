// Bundles the extension and its pages into dist/.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { leanMatrix } from './lean-matrix.mjs';
import { leanZod } from './lean-zod.mjs';
import { noteBundledPackages } from './notices.mjs';

const SHARED = {
  bundle: true,
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: true,
  logLevel: 'warning',
  plugins: [leanMatrix, leanZod, noteBundledPackages],
};

export async function buildEditor() {
  rmSync('dist/webview', { recursive: true, force: true });
  await Promise.all([
    build({
      ...SHARED,
      entryPoints: { extension: 'src/extension/extension.ts' },
      outdir: 'dist',
      platform: 'node',
      target: 'node20',
      external: ['vscode'],
    }),
    // Plotly is a file of its own, which a page loads when it first needs a plot.
    build({
      ...SHARED,
      entryPoints: { main: 'webview/main.tsx', plotly: 'webview/plots/plotly.ts' },
      outdir: 'dist/webview',
      format: 'esm',
      external: ['./plotly.js'],
      minifyIdentifiers: true,
      target: 'es2022',
      define: { global: 'globalThis' },
      // Plotly's core asks for the styles of its maps, which are not used.
      loader: { '.css': 'empty' },
    }),
    build({ ...SHARED, entryPoints: { style: 'webview/styles/index.css' }, outdir: 'dist/webview' }),
  ]);
}
