// Algorithm 2 of the reversible-jump paper: births and deaths under Zellner's prior, and a random walk on g.
import type { CorrelatedPair } from '../../data/correlation/pairs';
import { blockOfColumns } from '../../data/design';
import { uninitialised, type Vector } from '../../numerics/arrays';
import { exp, log, log1p } from '../../numerics/elementary';
import { logistic } from '../../numerics/likelihood';
import type { Random } from '../../numerics/random';
import { defineSampler, type Chain, type ChainAverages, type ChainState } from '../../solvers/chains/chain';
import { SweepTotals } from '../../solvers/chains/sweep-totals';
import type { ModelPrior } from '../../solvers/collapsed/model-prior';
import { Scorer } from '../../solvers/collapsed/scorer';
import type { Statistics } from '../../solvers/collapsed/statistics';
import { startOfChain, type ContrastStart } from '../../solvers/model-search/contrast-start';
import type { Contrast } from '../../solvers/model-search/contrasts';

export const MONITORS = ['Model size', 'log g'];

/** This bound keeps the posterior proper when the fit is exact. */
const MOST_G = 1e9;
const STEPS_ON_G = 4;
const SWEEPS_PER_CLEANING = 64;

interface Input {
  statistics: Statistics;
  prior: ModelPrior;
  nearCopies: CorrelatedPair[];
  start: ContrastStart | null;
}

class BinomialGaussianChain implements Chain {
  private readonly scorer: Scorer;
  private readonly blockOf: Int32Array;
  private readonly values: Vector;
  private readonly means: Vector;
  private readonly totals: SweepTotals;
  private sigma = NaN;

  constructor(
    private readonly input: Input,
    private readonly random: Random,
    start: ContrastStart | null,
  ) {
    const { statistics, prior } = input;
    this.scorer = new Scorer(statistics, 'zellner', Math.min(statistics.observations * exp(random.normal()), MOST_G));
    if (start) this.scorer.reset(start.blocks);
    this.blockOf = blockOfColumns(statistics.blockStarts);
    this.values = uninitialised(statistics.capacity);
    this.means = uninitialised(statistics.capacity);
    this.totals = new SweepTotals(prior.length, this.blockOf.length);
  }

  step(): void {
    const { input, blockOf } = this;
    if (++this.totals.sweeps % SWEEPS_PER_CLEANING === 0) this.scorer.reset();
    for (let block = 0; block < input.prior.length; block++) this.jump(block);
    for (const { first, second } of input.nearCopies) this.swap(blockOf[first], blockOf[second]);
    for (const contrast of input.start?.contrasts ?? []) this.jumpTogether(contrast);
    for (let i = 0; i < STEPS_ON_G; i++) this.walkOnG();
    this.sigma = this.scorer.draw(this.values, this.random);
  }

  snapshot(): ChainState {
    const { scorer, values, sigma } = this;
    const { size, columns } = scorer;
    const monitored = [scorer.blocks.length, log(scorer.scale)];
    return { size, columns, values, means: scorer.mean(this.means), intercept: 0, sigma, monitored };
  }

  adapt(): void {
    this.totals.clear();
  }

  averages(): ChainAverages {
    return this.totals.averages();
  }

  /** A birth or death, drawn from the conditional probability that (B.5) gives. */
  private jump(block: number): void {
    const { scorer } = this;
    const { prior, statistics } = this.input;
    if (scorer.has(block)) scorer.remove(block);
    const probability = logistic(prior[scorer.blocks.length] + scorer.propose(block));
    this.totals.inclusion[block] += probability;
    // NaN for a factor, whose standard deviations come from the draws.
    const square = probability > 0 ? probability * scorer.moments.meanSquare : 0;
    for (let j = statistics.blockStarts[block]; j < statistics.blockStarts[block + 1]; j++)
      this.totals.meanSquare[j] += square;
    if (this.random.uniform() < probability) scorer.accept();
  }

  /** A birth or death of both halves of a contrast, since one alone may be of no use. */
  private jumpTogether({ first, second }: Contrast): void {
    const { scorer } = this;
    const { prior } = this.input;
    if (scorer.has(first) !== scorer.has(second)) return;
    if (scorer.has(first)) [first, second].forEach((block) => scorer.remove(block));
    const logOdds = prior[scorer.blocks.length] + scorer.propose(first);
    if (!scorer.add(first)) return;
    if (this.random.uniform() < logistic(logOdds + prior[scorer.blocks.length] + scorer.propose(second)))
      scorer.accept();
    else scorer.remove(first);
  }

  /** Copies of a column cannot be in the model together, so a signal can pass between them only by a swap. */
  private swap(first: number, second: number): void {
    const { scorer, random } = this;
    if (scorer.has(first) === scorer.has(second)) return;
    const [leaving, entering] = scorer.has(first) ? [first, second] : [second, first];
    scorer.remove(leaving);
    const held = scorer.propose(leaving);
    scorer.add(random.uniform() < logistic(scorer.propose(entering) - held) ? entering : leaving);
  }

  /** (B.6), on log g, under the proper prior p(g) ∝ (1 + g/n)^(-3/2) in place of the paper's 1/g. */
  private walkOnG(): void {
    const { scorer, random } = this;
    const logDensity = (g: number): number =>
      scorer.logBayesFactor(g) - 1.5 * log1p(g / scorer.statistics.observations) + log(g);
    // Given k coefficients, log g has a standard deviation of about √(2/k).
    const proposal = scorer.scale * exp((4 * random.normal()) / Math.sqrt(1 + scorer.size));
    if (proposal <= MOST_G && random.accepts(logDensity(proposal) - logDensity(scorer.scale)))
      scorer.setScale(proposal);
  }
}

export const binomialGaussianSampler = defineSampler(
  'bg-mcmc',
  (input: Input, random, index) => new BinomialGaussianChain(input, random, startOfChain(input.start, index)),
);
