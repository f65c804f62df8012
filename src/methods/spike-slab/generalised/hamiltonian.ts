import { uninitialised, type Vector } from '../../../numerics/arrays';
import { exp } from '../../../numerics/elementary';
import type { Random } from '../../../numerics/random';
import { addScaled, dot } from '../../../numerics/vectors';
import type { ActiveDesign } from './active-design';
import type { Point } from './point';

const TARGET_ACCEPTANCE = 0.8;
const MOST_LEAPS = 8;

/** Moves all the coefficients within one model, by Hamiltonian Monte Carlo in the active design's metric. */
export class Hamiltonian {
  private readonly momentum: Vector;
  private readonly force: Vector;
  private stepSize = 0.7;
  private tries = 0;
  private accepted = 0;

  constructor(
    private readonly active: ActiveDesign,
    private readonly random: Random,
  ) {
    this.momentum = uninitialised(active.capacity);
    this.force = uninitialised(active.capacity);
  }

  /** Writes a proposal into `to`, and says whether to take it. */
  propose(from: Point, to: Point): boolean {
    const { active, momentum, force, random } = this;
    const { size } = active;
    for (let a = 0; a < size; a++) momentum[a] = random.normal();
    const energy = (point: Point): number => dot(momentum, momentum, size) / 2 - this.logPosterior(point);
    const before = energy(from);
    // A quarter turn of a round posterior gives an independent draw. An occasional short step frees a stuck chain.
    const leaps = Math.min(Math.ceil(1.4 / this.stepSize), MOST_LEAPS);
    const step = this.stepSize * (random.uniform() < 0.1 ? 0.2 : 0.7 + 0.6 * random.uniform());
    for (let leap = 0, at = from; leap < leaps; leap++, at = to) {
      addScaled(momentum, leap === 0 ? step / 2 : step, this.whitenedGradient(at), size);
      for (let a = 0; a < size; a++) force[a] = momentum[a];
      this.move(at, to, step, active.metric.solveUpper(force));
    }
    addScaled(momentum, step / 2, this.whitenedGradient(to), size);
    const logRatio = before - energy(to);
    this.tries++;
    this.accepted += exp(Math.min(logRatio, 0)) || 0;
    return random.accepts(logRatio);
  }

  /** Writes a Newton step towards the mode into `to`, and says whether it was worth taking. */
  climb(from: Point, to: Point): boolean {
    const gradient = this.whitenedGradient(from);
    if (!(dot(gradient, gradient, this.active.size) > this.active.size)) return false;
    this.active.metric.solveUpper(gradient);
    for (let step = 1; step > 1e-6; step /= 2) {
      this.move(from, to, step, gradient);
      if (this.logPosterior(to) > this.logPosterior(from)) return true;
    }
    return false;
  }

  adapt(): void {
    const acceptance = (this.accepted + TARGET_ACCEPTANCE) / (this.tries + 1);
    this.stepSize = Math.min(this.stepSize * exp(2 * (acceptance - TARGET_ACCEPTANCE)), 0.9);
    this.tries = this.accepted = 0;
  }

  private logPosterior(point: Point): number {
    return point.logLikelihood + this.active.logPrior(point.coefficients);
  }

  private whitenedGradient(point: Point): Vector {
    this.active.metric.solveLower(this.active.gradient(this.force, point));
    return this.force;
  }

  /** The predictor is formed afresh, so that rounding never builds up between it and the coefficients. */
  private move(from: Point, to: Point, step: number, direction: Vector): void {
    for (let a = 0; a < this.active.size; a++) to.coefficients[a] = from.coefficients[a] + step * direction[a];
    this.active.addTimes(to.predictor, to.predictor.fill(0), 1, to.coefficients);
    to.evaluate();
  }
}
