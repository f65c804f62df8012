// The child process of the editor or the library. Its arguments are its host's process id and the number of threads (0 for the default).
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Pool } from '../engine/threads/pool';
import { answer } from './answer';
import { createHandlers } from './handlers';

const [host, threads] = process.argv.slice(2).map(Number);

new Worker(join(__dirname, 'watchdog.js'), { workerData: host }).unref();

const handlers = createHandlers(new Pool(threads || undefined));
process.on('message', (message) => answer(message, handlers, (reply) => process.send?.(reply)));
