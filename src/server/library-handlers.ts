// The library's calls. Each is complete in itself and leaves nothing behind, so any child can take any of them.
import { compareData } from '../api/compare';
import { fitData } from '../api/fit';
import { predictData } from '../api/predict';
import { outlineOf, readData } from '../api/read';
import { checkModelPath, openModel, writeModel } from '../engine/files/model-file';
import type { Pool } from '../engine/threads/pool';
import { readingWarnings } from '../formats/table';
import type { FullResult } from '../model/comparison';
import type { libraryCalls } from '../model/protocol/calls';
import { scoped } from '../numerics/heap';
import type { Handlers } from './answer';

export function libraryHandlers(workers: Pool): Pick<Handlers, keyof typeof libraryCalls> {
  return {
    readData({ data, read }, progress) {
      const { table } = readData(data, read, { workers, progress });
      return { rows: table.rows, ...outlineOf(table), warnings: readingWarnings(table, table.columns) };
    },
    fitData: ({ data, request, sensitivity, resultOnly }, progress) =>
      scoped(() => {
        const extras = { sensitivity, hash: !resultOnly };
        const { analysis, result, sha256 } = fitData(data, request, { workers, progress }, extras);
        try {
          return {
            dataPath: typeof data === 'string' ? data : null,
            sha256,
            request: analysis.request,
            resultJson: JSON.stringify(result),
            predictor: resultOnly ? null : analysis.predictor(),
          };
        } finally {
          analysis.dispose();
        }
      }),
    compareData: ({ data, request, methods }, progress) => compareData(data, request, methods, { workers, progress }),
    predictData: ({ model, data, ...options }, progress) =>
      scoped(() => predictData(model, data, { ...options, progress })),
    loadModel({ path }) {
      const { saved, dataPath } = openModel(path);
      const { data, request, result, predictor } = saved;
      return { dataPath, sha256: data.sha256, request, resultJson: JSON.stringify(result), predictor };
    },
    saveModel({ path, model: { resultJson, ...model }, overwrite }) {
      checkModelPath(path, model.dataPath, overwrite);
      const result = { ...(JSON.parse(resultJson) as FullResult), sensitivity: undefined };
      writeModel(path, { ...model, result }, overwrite);
      return {};
    },
  };
}
