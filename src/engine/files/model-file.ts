import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import type { Analysis } from '../../analysis/fit/analysis';
import { predict } from '../../analysis/prediction/predict';
import { readForPrediction } from '../../data/encode';
import type { ReadOptions } from '../../model/data';
import type { View } from '../../model/request';
import { parseSavedModel, savedFormat, type SavedModel } from '../../model/stored/saved';
import type { Warning } from '../../model/warning';
import type { Progress } from '../../numerics/tasks';
import { jsonChunks } from '../../presentation/json-stream';
import type { Predictions } from '../../presentation/predictions';
import { checkWritable, writeAtomically } from './atomic';
import { onDisk } from './failures';
import { hashFile, withFile } from './table-file';

export interface SaveOptions {
  dataPath: string;
  /** Of the bytes that were fitted. */
  sha256: string;
  view?: View;
  overwrite: boolean;
}

export interface OpenedModel {
  saved: SavedModel;
  /** Absolute. */
  dataPath: string;
  dataState: 'same' | 'changed' | 'missing';
}

export interface PredictOptions {
  read?: ReadOptions;
  /** That of the saved result by default. */
  intervalLevel?: number;
  progress?: Progress;
}

export function saveModel(path: string, analysis: Analysis, options: SaveOptions): void {
  const { dataPath, sha256, view = analysis.request.view, overwrite } = options;
  const writing = { overwrite, protect: [dataPath] };
  checkWritable(path, writing);
  const [result, predictor] = [analysis.result(view), analysis.predictor(view)];
  const saved: SavedModel = {
    format: savedFormat(predictor),
    data: { path: relative(dirname(path), dataPath).replaceAll(sep, '/'), sha256 },
    request: { ...analysis.request, view },
    result,
    predictor,
  };
  writeAtomically(path, jsonChunks(saved), writing);
}

export function readModel(path: string): SavedModel {
  return parseSavedModel(onDisk('read', path, () => readFileSync(path, 'utf8')));
}

/** A saved model may name any path. What is not an ordinary, readable file counts as missing. */
export function stateOfData(path: string, sha256: string): OpenedModel['dataState'] {
  try {
    if (!statSync(path).isFile()) return 'missing';
    return hashFile(path) === sha256 ? 'same' : 'changed';
  } catch {
    return 'missing';
  }
}

export function openModel(path: string): OpenedModel {
  const saved = readModel(path);
  const dataPath = resolve(dirname(path), saved.data.path);
  return { saved, dataPath, dataState: stateOfData(dataPath, saved.data.sha256) };
}

/** The fit's warnings that bear on intervals made from its draws. Held-out errors allow for these troubles. */
function doubtsAboutDraws({ result, predictor }: Pick<SavedModel, 'result' | 'predictor'>): Warning[] {
  if (predictor.uncertainty.kind !== 'draws') return [];
  return result.warnings.filter(({ code }) => code === 'overdispersion' || code === 'not-converged');
}

/** The new file's layout is guessed afresh, but the words that meant "missing" in the training file still do. */
export function predictFile(
  saved: Pick<SavedModel, 'request' | 'result' | 'predictor'>,
  path: string,
  options: PredictOptions = {},
): Predictions {
  const { read, intervalLevel = saved.result.intervalLevel, progress } = options;
  const missingMarkers = [...(saved.request.read?.missingMarkers ?? []), ...(read?.missingMarkers ?? [])];
  const table = withFile(path, (source) =>
    readForPrediction(source, saved.predictor.coding, { ...read, missingMarkers }, progress),
  );
  const { rows, warnings } = predict(saved.predictor, table, intervalLevel, progress);
  return { rows, warnings: [...warnings, ...doubtsAboutDraws(saved)] };
}
