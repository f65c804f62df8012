import { defineConfig } from 'vitest/config';

// The time-outs catch a hang; they are no measure of speed.
const project = (name, groupOrder, options) => ({
  test: { name, sequence: { groupOrder }, testTimeout: 180_000, hookTimeout: 300_000, ...options },
});

export default defineConfig({
  test: {
    projects: [
      project('engine', 0, {
        include: ['test/**/*.test.ts'],
        exclude: ['test/vscode', 'test/slurm', 'test/install'],
        maxWorkers: '100%',
        // Loading and compiling the engine afresh for each file would take a quarter of the time.
        isolate: false,
      }),
      project('editor', 1, {
        include: ['test/vscode/**/*.test.ts'],
        globalSetup: 'test/vscode/support/setup.mjs',
        maxWorkers: 2,
      }),
      project('slurm', 2, { include: ['test/slurm/**/*.test.ts'], fileParallelism: false }),
      project('install', 3, { include: ['test/install/**/*.test.ts'], testTimeout: 600_000 }),
    ],
  },
});
