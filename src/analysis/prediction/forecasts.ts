// One row's prediction and interval, from its standardised variables.
import { isContinuous } from '../../data/design';
import type { PackedDraws, PredictionModel } from '../../model/stored/prediction-model';
import { squared } from '../../numerics/elementary';
import { average, centralInterval } from '../../numerics/quantiles';
import { inverseLink } from '../../selection/fitted';
import { LAPLACE, mixtureQuantile, NORMAL, poissonMixtureQuantile } from './mixtures';
import { unpackDraws } from './packed-draws';

/** The prediction and, where there is one, the ends of its interval, on the design's scale of the response. */
export type Forecast = (row: Float64Array) => number[];

export interface Forecaster {
  forecast: Forecast;
  /** Why there are no intervals, if there are none. */
  obstacle: string | null;
}

function centreOf({ intercept, coefficients }: PredictionModel, row: Float64Array): number {
  let total = intercept;
  for (let j = 0; j < row.length; j++) total += coefficients[j] * row[j];
  return total;
}

function fromDraws(predictor: PredictionModel, packed: PackedDraws, level: number): Forecast {
  const { family, coefficients } = predictor;
  const draws = unpackDraws(packed, coefficients.length, isContinuous(family));
  const sigmas = Float64Array.from(draws, ({ sigma }) => sigma);
  const tails = [(1 - level) / 2, (1 + level) / 2];
  return (row) => {
    const linear = new Float64Array(draws.length);
    draws.forEach(({ intercept, columns, values }, d) => {
      let total = intercept;
      for (let a = 0; a < columns.length; a++) total += values[a] * row[columns[a]];
      linear[d] = total;
    });
    // The saved draws are a sample. Moving them to the whole posterior's mean removes most of their sampling error.
    const centre = centreOf(predictor, row);
    const shift = centre - average(linear);
    const meanAt = inverseLink(family);
    const means = linear.map((value) => meanAt(value + shift));
    if (family === 'binomial') return [average(means), ...centralInterval(means, level)];
    if (family === 'poisson') return [average(means), ...tails.map((share) => poissonMixtureQuantile(means, share))];
    const noise = family === 'laplace' ? LAPLACE : NORMAL;
    return [centre, ...tails.map((share) => mixtureQuantile(noise, means, sigmas, share))];
  };
}

/** `reach` is a size of error; for counts, of the error in their square roots. */
function fromEstimate(predictor: PredictionModel, reach: number | undefined): Forecast {
  return (row) => {
    const mean = inverseLink(predictor.family)(centreOf(predictor, row));
    if (reach === undefined) return [mean];
    if (predictor.family !== 'poisson') return [mean, mean - reach, mean + reach];
    const root = Math.sqrt(mean);
    return [mean, squared(Math.max(root - reach, 0)), squared(root + reach)];
  };
}

export function forecaster(predictor: PredictionModel, level: number): Forecaster {
  const { uncertainty } = predictor;
  if (uncertainty.kind === 'draws') return { forecast: fromDraws(predictor, uncertainty, level), obstacle: null };
  if (uncertainty.kind === 'none')
    return { forecast: fromEstimate(predictor, undefined), obstacle: uncertainty.reason };
  // A new row's error is as likely to have any rank among the held-out ones as any other.
  const { errors } = uncertainty;
  const reach = errors.at(Math.ceil(level * (errors.length + 1)) - 1);
  const obstacle = reach === undefined ? 'The model was fitted to too few rows for an interval at this level.' : null;
  return { forecast: fromEstimate(predictor, reach), obstacle };
}
