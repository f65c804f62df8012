import type { Command } from 'commander';
import { predictData } from '../api/predict';
import { readModel } from '../engine/files/model-file';
import { predictionLines } from '../presentation/predictions';
import { addLayoutFlags, readOptionsOf, share, type ReadFlags } from './flags';
import { printCsv, tellWarnings } from './output';
import { clearProgress, openSession } from './session';

function predict(model: string, file: string, flags: ReadFlags & { interval?: number }): void {
  const { progress } = openSession({});
  const options = { read: readOptionsOf(flags), intervalLevel: flags.interval, progress };
  const predictions = predictData(readModel(model), file, options);
  clearProgress();
  printCsv(predictionLines(predictions));
  tellWarnings(predictions.warnings);
}

export function registerPredict(program: Command): void {
  const command = program
    .command('predict')
    .description('print a CSV of predictions and intervals, a row for each row of a new file')
    .argument('<model>', 'a model that "fit --out" saved')
    .argument('<file>', 'a CSV with the columns that the model uses')
    .option('--interval <level>', "the level of the intervals, by default the model's", share);
  addLayoutFlags(command).action(predict);
}
