import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { replaceFile } from '../export/replace-file';
import { log } from '../problems';
import type { StoredFit } from './stored-fit';

const PAUSE_MS = 1000;

/** Keeps fits in the extension's own storage, a file each, so that they survive a reload. */
export class FitStore {
  /** What is still to be written; null to remove. */
  private readonly pending = new Map<string, StoredFit | null>();
  private readonly postponed = new Map<string, { fit: StoredFit; timer: NodeJS.Timeout }>();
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
    clearTimeout(this.postponed.get(id)?.timer);
    this.postponed.delete(id);
    if (!this.pending.has(id)) this.writing = this.writing.then(() => this.write(id)).catch(log);
    this.pending.set(id, fit);
  }

  /** Waits for a pause in the changes. Writing a large result at each step along the path would hold up the next. */
  putSoon(id: string, fit: StoredFit): void {
    clearTimeout(this.postponed.get(id)?.timer);
    this.postponed.set(id, { fit, timer: setTimeout(() => this.put(id, fit), PAUSE_MS) });
  }

  flush(): Promise<void> {
    for (const [id, { fit }] of this.postponed) this.put(id, fit);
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
