// How the editor and its child tell whether data has changed.

/** Stands for the data of one file, or of two that are joined. */
export const joinedHash = (hashes: string[]): string => hashes.join(' + ');

/** Changes whenever a file is written or replaced, so that an unchanged file is neither read nor hashed twice. */
export function fileStamp(stats: { ino: number; size: number; mtimeMs: number; ctimeMs: number }): string {
  return [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}
