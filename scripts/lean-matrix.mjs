import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** ml-matrix exports one CommonJS file, of which esbuild can drop nothing. Its ES sources come in the same package. */
export const leanMatrix = {
  name: 'lean-matrix',
  setup(build) {
    const resolveDir = dirname(createRequire(import.meta.url).resolve('ml-matrix'));
    build.onResolve({ filter: /^ml-matrix$/ }, ({ kind }) => build.resolve('./src/index.js', { kind, resolveDir }));
  },
};
