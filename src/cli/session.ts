import { isatty } from 'node:tty';
import type { Session } from '../api/read';
import { Pool } from '../engine/threads/pool';
import type { Progress } from '../numerics/tasks';
import { terminalText } from '../presentation/terminal-text';

/** A quick command shows no progress, and a slow one redraws it at this pace. */
const REDRAW_MS = 150;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

let isProgressShown = false;

/** Makes room for output. */
export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

function terminalProgress(): Progress {
  let drawn = performance.now();
  return (stage, fraction) => {
    if (performance.now() - drawn < REDRAW_MS) return;
    drawn = performance.now();
    const share = Math.max(0, Math.min(fraction ?? 0, 1));
    const bar = `${'━'.repeat(share * BAR_WIDTH).padEnd(BAR_WIDTH, '─')} ${Math.floor(100 * share)}%`;
    const line = `${terminalText(stage)}${fraction === undefined ? '…' : `  ${bar}`}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    isProgressShown = true;
  };
}

/** The threads, and progress on standard error if that is a terminal. */
export function openSession({ threads }: { threads?: number }): Session {
  const progress = isatty(2) && process.env.TERM !== 'dumb' ? terminalProgress() : () => undefined;
  return { workers: new Pool(threads), progress };
}
