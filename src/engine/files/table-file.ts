import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import type { Observers } from '../../formats/format';
import { readTable } from '../../formats/read';
import { bytesSource, type ByteSource } from '../../formats/source';
import type { Table } from '../../formats/table';
import type { ReadOptions } from '../../model/data';
import { Refusal } from '../../model/refusal';
import { onDisk } from './failures';

const HASHED_AT_ONCE = 1 << 20;

/** Lends a file's bytes to `use`, and refuses if they change meanwhile. A pipe is read into memory first. */
export function withFile<T>(path: string, use: (source: ByteSource) => T): T {
  return onDisk('read', path, () => {
    const file = openSync(path, 'r');
    try {
      const before = fstatSync(file);
      if (before.isCharacterDevice()) throw new Refusal(`"${path}" is a device. Name a file.`);
      if (!before.isFile()) return use(bytesSource(readFileSync(file)));
      const read = (target: Uint8Array, position: number): number =>
        readSync(file, target, 0, Math.max(0, Math.min(target.length, before.size - position)), position);
      const used = use({ name: path, size: before.size, read });
      const after = fstatSync(file);
      if (after.size === before.size && after.mtimeMs === before.mtimeMs) return used;
      throw new Refusal(`"${path}" changed while it was being read. Try again when it has been written.`);
    } finally {
      closeSync(file);
    }
  });
}

export function readTableFile(path: string, options?: ReadOptions, observers?: Observers): Table {
  return withFile(path, (source) => readTable(source, options, observers));
}

/** SHA-256, in hexadecimal. */
export function hashSource(source: ByteSource): string {
  const hash = createHash('sha256');
  const buffer = new Uint8Array(HASHED_AT_ONCE);
  for (let position = 0, count; (count = source.read(buffer, position)) > 0; position += count) {
    hash.update(buffer.subarray(0, count));
  }
  return hash.digest('hex');
}

export function hashBytes(bytes: Uint8Array): string {
  return hashSource(bytesSource(bytes));
}

export function hashFile(path: string): string {
  return withFile(path, hashSource);
}
