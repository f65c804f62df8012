// A fit blocks the main thread, which would not notice its host go. This thread does, and ends the process.
import { workerData } from 'node:worker_threads';

const CHECK_EVERY_MS = 200;
const host = workerData as number;

/** An orphan gets a new parent on Linux and macOS; on Windows it keeps the id of one that no longer exists. */
function hostIsGone(): boolean {
  try {
    process.kill(host, 0);
    return process.ppid !== host;
  } catch {
    return true;
  }
}

setInterval(() => {
  if (hostIsGone()) process.kill(process.pid, 'SIGKILL');
}, CHECK_EVERY_MS);
