// One row's prediction and interval, from its standardised variables.
import { familyOf } from '../../families/list';
import type { PackedDraws, PredictionModel } from '../../model/stored/prediction-model';
import { average } from '../../numerics/quantiles';
import { requireParameters, unpackDraws } from './packed-draws';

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
  const family = familyOf(predictor);
  const draws = unpackDraws(packed, predictor.coefficients.length, family);
  const sigmas = Float64Array.from(draws, ({ sigma }) => sigma);
  const parameters = draws.map((draw) => draw.parameters ?? []);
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
    const means = linear.map((value) => family.link.mean(value + shift));
    return family.forecast({ centre, means, sigmas, parameters }, level);
  };
}

/** `reach` is a size of error, on the family's scale of errors. */
function fromEstimate(predictor: PredictionModel, reach: number | undefined): Forecast {
  const family = familyOf(predictor);
  const { parameters = [] } = predictor;
  requireParameters(family, [parameters]);
  return (row) => {
    const mean = family.link.mean(centreOf(predictor, row));
    return reach === undefined ? [mean] : [mean, ...(family.errorScale?.interval(mean, reach, parameters) ?? [])];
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
