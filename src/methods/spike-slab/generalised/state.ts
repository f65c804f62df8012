import type { Design } from '../../../data/design';
import { nullIntercept } from '../../../families/deviance';
import type { Family, Likelihood } from '../../../families/family';
import { familyOf } from '../../../families/list';
import { drawParameters } from '../../../families/parameters';
import { segment, vector, type Vector } from '../../../numerics/arrays';
import { exp, log, squared } from '../../../numerics/elementary';
import type { GramCache } from '../../../numerics/gram-cache';
import type { Random } from '../../../numerics/random';
import { addScaled, dot, shiftAndScale, sum } from '../../../numerics/vectors';
import type { ChainState } from '../../../solvers/chains/chain';
import { varianceWeights, type Slab } from '../../../solvers/collapsed/slab';
import type { ModelState } from '../../../solvers/model-search/model-state';
import { ActiveDesign } from './active-design';
import { Hamiltonian } from './hamiltonian';
import { JumpProposal } from './jump-proposal';
import { Point } from './point';
import { ScoreTests } from './score-tests';

export const GENERALISED_MONITORS = ['Model size', 'Log likelihood'];

const MOST_CLIMBS = 12;
/** Stretching helps where the classes are nearly separated, which shows as a small loss per row. */
const NEARLY_SEPARATED = 0.2;

export interface GeneralisedModel {
  design: Design;
  slab: Slab;
  products: GramCache;
  /** The most positions in the active design. */
  capacity: number;
}

/** Classes and counts, where the coefficients do not integrate out, and so travel with the chain and the family's parameters. */
export class GeneralisedState implements ModelState {
  readonly blocks: number[] = [];
  readonly blockStarts: Int32Array;
  readonly products: GramCache;
  readonly moments = { meanSquare: NaN, unexplainedShare: NaN };
  private readonly scoreTests: ScoreTests;
  private readonly active: ActiveDesign;
  private readonly hamiltonian: Hamiltonian;
  private readonly entering: JumpProposal;
  private readonly leaving: JumpProposal;
  private readonly family: Family;
  private readonly likelihood: Likelihood;
  private readonly parameters: number[];
  private readonly member: Uint8Array;
  private readonly scaleWeights: Float64Array;
  private current: Point;
  private trial: Point;
  /** The point before the last `withdraw`. */
  private previous: Point;
  /** Per column, its coefficient when it was last withdrawn. */
  private readonly withdrawn: Float64Array;
  private scaleIndex: number;
  private stretches = false;
  /** Sums since the last `adapt`, from which the metric is set. */
  private readonly seen: { steps: number; curvature: Vector; logVariance: number; logLikelihood: number };

  constructor(
    private readonly model: GeneralisedModel,
    private readonly random: Random,
  ) {
    const { design, slab, capacity } = model;
    const { blockStarts, kept, y } = design;
    this.family = familyOf(design);
    if (!this.family.likelihood) throw new Error(`The ${design.family} family has no likelihood to sample from.`);
    this.likelihood = this.family.likelihood(design);
    this.parameters = [...design.parameters];
    this.blockStarts = blockStarts;
    this.products = model.products;
    this.member = new Uint8Array(kept.length);
    this.withdrawn = new Float64Array(design.x.columns);
    this.scaleWeights = new Float64Array(slab.scales.length);
    this.active = new ActiveDesign(design, capacity);
    this.scaleIndex = slab.scales.findIndex((scale) => scale >= 1);
    this.active.variance = slab.scales[this.scaleIndex];
    this.scoreTests = new ScoreTests(this.active);
    this.hamiltonian = new Hamiltonian(this.active, random);
    const widest = kept.reduce((most, _, block) => Math.max(most, this.width(block)), 1);
    [this.entering, this.leaving] = [0, 1].map(() => new JumpProposal(this.active, Math.min(widest, capacity)));
    [this.current, this.trial, this.previous] = [0, 1, 2].map(
      () => new Point(this.likelihood, this.parameters, y.length, capacity),
    );
    this.seen = { steps: 0, curvature: vector(y.length), logVariance: 0, logLikelihood: 0 };

    this.current.coefficients.fill(0)[0] = nullIntercept(design);
    this.current.predictor.fill(this.current.coefficients[0]);
    this.current.evaluate();
    this.settle();
  }

  has(block: number): boolean {
    return this.member[block] === 1;
  }

  propose(block: number): number {
    const { entering, active, current, trial } = this;
    if (active.design.kept[block] || active.size + this.width(block) > active.capacity) return -Infinity;
    entering.span(block);
    if (!entering.aim(current, trial)) return -Infinity;
    entering.draw(this.random);
    entering.cross(current, trial, entering.step, 1);
    return this.report(entering, current, trial);
  }

  guess(block: number, unexplainedShare: number): number {
    return this.scoreTests.guess(this.current, this.blockStarts[block], unexplainedShare);
  }

  zScore(j: number): number {
    return this.scoreTests.zScore(this.current, j);
  }

  gainOf(statistic: number): number {
    return statistic / 2;
  }

  accept(): void {
    this.adoptTrial();
    this.enter(this.entering);
  }

  withdraw(block: number): number {
    const { leaving, active } = this;
    const count = this.width(block);
    const position = active.columns.indexOf(this.blockStarts[block]) + 1;
    const { coefficients } = this.current;
    // The block's coefficients go to the end, where `restore` will put its columns.
    for (let c = 0; c < count; c++)
      this.withdrawn[this.blockStarts[block] + c] = leaving.step[c] = coefficients[position + c];
    coefficients.copyWithin(position, position + count, active.size);
    active.remove(position, count);
    for (let c = 0; c < count; c++) coefficients[active.size + c] = leaving.step[c];
    this.blocks.splice(this.blocks.indexOf(block), 1);
    this.member[block] = 0;

    [this.previous, this.current] = [this.current, this.previous];
    this.scoreTests.stale = true;
    leaving.span(block);
    leaving.cross(this.previous, this.current, leaving.step, -1);
    // A jump that could not be proposed cannot be undone either.
    return leaving.aim(this.current, this.trial) ? this.report(leaving, this.current, this.previous) : Infinity;
  }

  restore(): void {
    [this.previous, this.current] = [this.current, this.previous];
    this.enter(this.leaving);
  }

  reinstate(block: number): void {
    const { entering } = this;
    entering.span(block);
    entering.step.set(this.withdrawn.subarray(this.blockStarts[block], this.blockStarts[block + 1]));
    entering.cross(this.current, this.trial, entering.step, 1);
    this.accept();
  }

  shiftScale(steps: number): number | null {
    const { active } = this;
    const { scales, logPrior } = this.model.slab;
    if (!(this.scaleIndex + steps in scales)) return null;
    const logDensity = (): number =>
      logPrior[this.scaleIndex] +
      active.logPrior(this.current.coefficients) -
      ((active.size - active.fixed) * log(active.variance)) / 2;
    const before = logDensity();
    this.setScale(this.scaleIndex + steps);
    this.scoreTests.stale = true;
    return logDensity() - before;
  }

  refresh(): void {
    const { active, seen } = this;
    if (this.hamiltonian.propose(this.current, this.trial)) this.adoptTrial();
    const free = segment(this.current.coefficients, active.fixed, active.size);
    this.setScale(
      this.random.categorical(varianceWeights(this.model.slab, free.length, dot(free, free), this.scaleWeights)),
    );
    if (this.stretches) this.stretch();
    if (this.parameters.length > 0) {
      drawParameters(this.family.parameters, this.parameters, this.likelihood, this.current.predictor, this.random);
      this.current.evaluate();
    }
    addScaled(seen.curvature, 1, this.current.curvature);
    seen.logVariance += log(active.variance);
    seen.logLikelihood += this.current.logLikelihood;
    seen.steps++;
    this.scoreTests.stale = true;
  }

  settle(): void {
    this.scoreTests.stale = true;
    for (let climbs = 0; climbs < MOST_CLIMBS; climbs++) {
      this.active.setMetric(this.current.curvature, this.active.variance);
      if (!this.hamiltonian.climb(this.current, this.trial)) return;
      this.adoptTrial();
    }
  }

  adapt(): void {
    const { seen } = this;
    const { observations } = this.model.design;
    shiftAndScale(seen.curvature, seen.curvature, 0, 1 / seen.steps);
    this.active.setMetric(seen.curvature, exp(seen.logVariance / seen.steps));
    this.hamiltonian.adapt();
    this.scoreTests.stale = true;
    this.stretches = this.family.isBinary && -seen.logLikelihood / seen.steps < NEARLY_SEPARATED * observations;
    seen.curvature.fill(0);
    seen.steps = seen.logVariance = seen.logLikelihood = 0;
  }

  snapshot(): ChainState {
    const { size, columns } = this.active;
    const { coefficients, logLikelihood } = this.current;
    const { parameters } = this;
    const monitored = [this.blocks.length, logLikelihood + this.likelihood.normaliser(parameters), ...parameters];
    return {
      size: size - 1,
      columns,
      values: coefficients.subarray(1),
      intercept: coefficients[0],
      sigma: NaN,
      parameters,
      monitored,
    };
  }

  /** Multiplies every coefficient by c and the slab's variance by c², which leaves a separating plane where it is. */
  private stretch(): void {
    const { active, current, trial, random } = this;
    const { scales, logPrior } = this.model.slab;
    const index = this.scaleIndex + (random.uniform() < 0.5 ? -1 : 1) * (1 + random.integer(12));
    if (index < 0 || index >= scales.length) return;
    const factor = Math.sqrt(scales[index] / active.variance);
    for (let a = 0; a < active.size; a++) trial.coefficients[a] = factor * current.coefficients[a];
    shiftAndScale(trial.predictor, current.predictor, 0, factor);
    // For the slab's coefficients the change in density cancels the Jacobian; for the fixed ones both remain.
    const fixedPart =
      active.fixed * log(factor) + (squared(factor) - 1) * active.logPrior(current.coefficients, active.fixed);
    if (
      !random.accepts(
        trial.evaluate() - current.logLikelihood + logPrior[index] - logPrior[this.scaleIndex] + fixedPart,
      )
    )
      return;
    this.adoptTrial();
    this.setScale(index);
  }

  private setScale(index: number): void {
    this.scaleIndex = index;
    this.active.variance = this.model.slab.scales[index];
  }

  private report(jump: JumpProposal, smaller: Point, larger: Point): number {
    const single = jump.size === 1;
    this.moments.meanSquare = single ? squared(jump.step[0]) : NaN;
    this.moments.unexplainedShare = single ? Math.min(jump.information / sum(smaller.curvature), 1) : NaN;
    return jump.logFactor(smaller, larger);
  }

  private enter(jump: JumpProposal): void {
    jump.complete();
    this.scoreTests.stale = true;
    this.blocks.push(jump.block);
    this.member[jump.block] = 1;
  }

  private adoptTrial(): void {
    [this.current, this.trial] = [this.trial, this.current];
  }

  private width(block: number): number {
    return this.blockStarts[block + 1] - this.blockStarts[block];
  }
}
