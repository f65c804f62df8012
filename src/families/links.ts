import { exp, log } from '../numerics/elementary';
import { logistic } from '../numerics/likelihood';
import type { Link } from './family';

const itself = (value: number): number => value;
const flooredLog = (value: number, least: number): number => log(Math.max(value, least));

export const IDENTITY: Link = { mean: itself, predictor: itself, finitePredictor: itself };

export const LOG: Link = { mean: exp, predictor: log, finitePredictor: flooredLog };

export const LOGIT: Link = {
  mean: logistic,
  predictor: (mean) => log(mean / (1 - mean)),
  finitePredictor: (mean, margin) => flooredLog(mean, margin) - flooredLog(1 - mean, margin),
};
