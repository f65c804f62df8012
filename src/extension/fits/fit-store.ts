import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { replaceFile } from '../export/replace-file';
import { log } from '../problems';
import type { StoredFit } from './stored-fit';

/** Keeps fits in the extension's own storage, a file each, so that they survive a reload. */
export class FitStore {
  /** What is still to be written; null to remove. */
  private readonly pending = new Map<string, StoredFit | null>();
  private writing: Promise<void> = Promise.resolve();

  constructor(private readonly folder: string) {}

  /** In the order of their ids. A file that cannot be read is passed over. */
  async load(): Promise<StoredFit[]> {
    const names = await readdir(this.folder).catch(() => []);
    const fits: StoredFit[] = [];
    for (const name of names.filter((each) => each.endsWith('.fit')).sort()) {
      const { storedFitSchema } = await import('./stored-fit');
      try {
        fits.push(storedFitSchema.parse(deserialize(await readFile(join(this.folder, name)))));
      } catch (error) {
        log(error);
      }
    }
    return fits;
  }

  /** Changes that arrive during a write are written together after it. */
  put(id: string, fit: StoredFit | null): void {
    if (!this.pending.has(id)) this.writing = this.writing.then(() => this.write(id)).catch(log);
    this.pending.set(id, fit);
  }

  flush(): Promise<void> {
    return this.writing;
  }

  private async write(id: string): Promise<void> {
    const fit = this.pending.get(id);
    this.pending.delete(id);
    const path = join(this.folder, `${id}.fit`);
    if (!fit) return rm(path, { force: true });
    const { storedFitSchema } = await import('./stored-fit');
    await mkdir(this.folder, { recursive: true });
    await replaceFile(path, serialize(storedFitSchema.encode(fit)));
  }
}
