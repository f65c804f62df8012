import type { Workers } from '../../numerics/tasks';
import { locateBatch, responseRequest, storedResponse } from '../batch/reopen';
import { runBatch } from '../batch/run';
import { summariseBatch } from '../batch/summary';
import type { Handlers } from './answer';

type BatchHandlers = Pick<Handlers, 'runBatch' | 'summariseBatch' | 'locateResponse'>;

export function batchHandlers(workers: Workers): BatchHandlers {
  return {
    runBatch({ folder, start }, progress) {
      const { warnings } = runBatch(start ? { ...start, folder } : locateBatch(folder), { workers, progress });
      return { warnings };
    },
    summariseBatch: ({ folder }) => summariseBatch(folder),
    locateResponse({ folder, response }) {
      const { path, predictorsPath, request } = locateBatch(folder);
      const join = predictorsPath && request.key !== undefined ? { path: predictorsPath, key: request.key } : undefined;
      return { path, join, request: responseRequest(folder, response), record: storedResponse(folder, response) };
    },
  };
}
