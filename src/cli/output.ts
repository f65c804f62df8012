import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { gathered } from '../engine/files/atomic';
import { onDisk } from '../engine/files/failures';
import type { Failure } from '../model/stored/batch';
import type { Warning } from '../model/warning';
import { withFlags } from '../presentation/remedies';
import { terminalText } from '../presentation/terminal-text';

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;

const pause = new Int32Array(new SharedArrayBuffer(4));

/** Waits while a pipe is full, where a stream would queue the rest in memory. False once the reader has gone. */
function writeFully(descriptor: number, text: string): boolean {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') return false;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
  return true;
}

function write(descriptor: number, pieces: string | Iterable<string>): void {
  for (const chunk of gathered(pieces)) {
    // Only the stream knows how to encode text for a Windows console.
    if (isatty(descriptor)) (descriptor === STANDARD_OUTPUT ? process.stdout : process.stderr).write(chunk);
    else if (!writeFully(descriptor, chunk)) return;
  }
}

/** Writes to standard output as it is. Users' text must have been through `terminalText`. */
export function print(pieces: string | Iterable<string>): void {
  onDisk('write', 'standard output', () => write(STANDARD_OUTPUT, pieces));
}

export function printLines(lines: string[]): void {
  print(lines.map((line) => `${line.trimEnd()}\n`));
}

/** Data stay exact in a file or a pipe, and harmless on a terminal. */
export function printCsv(lines: Iterable<string>): void {
  print(isatty(STANDARD_OUTPUT) ? Array.from(lines, (line) => `${terminalText(line.slice(0, -1))}\n`) : lines);
}

/** One line on standard error. */
export function tell(message: string): void {
  write(STANDARD_ERROR, `${terminalText(message)}\n`);
}

export function tellWarnings(warnings: Warning[]): void {
  for (const warning of warnings) tell(`Warning: ${withFlags(warning)}`);
}

export function tellFailures(failed: Failure[]): void {
  for (const failure of failed) tell(`Failed: "${failure.response}". ${withFlags(failure)}`);
}
