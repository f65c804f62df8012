// Groups of correlated columns that share one signal, found from which columns the draws hold together.
import { Correlations } from '../data/correlation/blocks';
import { CORRELATION } from '../data/correlation/thresholds';
import type { Design } from '../data/design';
import { scoped } from '../numerics/heap';
import { evenlySpaced } from '../numerics/quantiles';
import type { Draw } from '../solvers/posterior';
import { Presence, type DrawSet } from './presence';

const COVERAGE = 0.95;
const LEAST_PROBABILITY = 0.5;
const ALWAYS_A_SIGNAL = 0.9;
/** The largest odds ratio between being in the model, for columns that stand in for each other. 1 is independence. */
const SUBSTITUTE_ODDS_RATIO = 0.4;
const LEAST_INCLUSION = 0.002;
const MOST_UNCERTAIN_BLOCKS = 300;
const MOST_DRAWS = 8192;

export interface BlockSet {
  /** The most probable first. */
  blocks: number[];
  /** That at least one of them is in the model. */
  probability: number;
  purity: number;
  /** The members that add nothing beside the first: copies of it, and those that are mostly there when it is not. */
  alternatives: number[];
}

interface Candidate {
  block: number;
  /** The partial correlation with a set's lead. */
  likeness: number;
}

function totalOf(inclusion: Float64Array, blocks: number[]): number {
  let total = 0;
  for (let i = 0; i < blocks.length; i++) total += inclusion[blocks[i]];
  return total;
}

class SetFinder {
  private readonly presence: Presence;
  private readonly correlations: Correlations;

  /** `blocks` holds every block that may be in a set, or in the model beside one. */
  constructor(
    design: Design,
    draws: readonly Draw[],
    private readonly inclusion: Float64Array,
    private readonly blocks: number[],
  ) {
    this.presence = new Presence(draws, design.blockStarts, blocks);
    this.correlations = new Correlations(design, blocks);
  }

  /** The set whose best member is `lead`, from the `others` in their order; null if there is none. */
  around(lead: number, others: number[]): BlockSet | null {
    const correlated = others.filter((block) => this.correlations.between(lead, block) >= CORRELATION.credibleSet);
    if (correlated.length === 0 || totalOf(this.inclusion, [lead, ...correlated]) < LEAST_PROBABILITY) return null;
    const members = this.grow(lead, this.candidates(lead, correlated));
    if (!this.isSignal(members)) return null;
    const blocks = this.trim([lead, ...correlated.filter((block) => members.includes(block))]);
    if (blocks.length < 2) return null;
    const purities = blocks.map((a) => Math.min(...blocks.map((b) => this.correlations.between(a, b))));
    const alternatives = blocks
      .slice(1)
      .filter((block) => this.isCopy(lead, block) || !this.accompanies(lead, this.presence.of(block)));
    return { blocks, probability: this.probability(blocks), purity: Math.min(...purities), alternatives };
  }

  /**
   * Among many rare columns some avoid a set by chance. So a member must resemble the lead in what the rest of the model
   * leaves unexplained, which tells a stand-in from a column that merely shares a factor common to all.
   */
  private candidates(lead: number, correlated: number[]): Candidate[] {
    const withLead = this.presence.of(lead);
    const companions = this.blocks.filter((block) => this.accompanies(block, withLead) && !this.isCopy(lead, block));
    return this.correlations
      .partial(lead, correlated, companions)
      .map((likeness, index) => ({ block: correlated[index], likeness }))
      .filter(({ likeness }) => likeness >= CORRELATION.credibleSet);
  }

  /**
   * Takes the most probable substitute, again and again. Among many near copies a second one costs the model so little
   * that no pair seems to avoid each other, so failing a substitute it takes the nearest copy.
   */
  private grow(lead: number, candidates: Candidate[]): number[] {
    const members = [lead];
    let covered = this.presence.of(lead);
    let remaining = candidates;
    while (this.presence.probability(covered) < COVERAGE) {
      const copies = remaining
        .filter(({ likeness }) => likeness >= CORRELATION.standIn)
        .sort((a, b) => b.likeness - a.likeness);
      const next = remaining.find(({ block }) => this.substitutes(block, covered)) ?? copies.at(0);
      if (!next) break;
      members.push(next.block);
      covered = this.presence.ofAny(members);
      remaining = remaining.filter(
        ({ block }) => block !== next.block && this.correlations.between(next.block, block) >= CORRELATION.credibleSet,
      );
    }
    return members;
  }

  /**
   * Whether the signal would be in the median probability model if one column carried it. m copies of a column have m
   * times its prior odds, so their posterior odds must reach m. Otherwise a large group of null columns would pass.
   */
  private isSignal(members: number[]): boolean {
    const copies = totalOf(this.inclusion, members) / this.inclusion[members[0]];
    return this.probability(members) >= Math.min(copies / (copies + 1), ALWAYS_A_SIGNAL);
  }

  /** Drops the members that add least, keeping 95%: of everything, or of a signal that may not be there at all. */
  private trim(members: number[]): number[] {
    const whole = this.probability(members);
    const needed = whole >= COVERAGE ? COVERAGE : Math.max(COVERAGE * whole, LEAST_PROBABILITY);
    return members.slice(1).reduceRight((remaining, member) => {
      const without = remaining.filter((block) => block !== member);
      return this.probability(without) >= needed ? without : remaining;
    }, members);
  }

  private isCopy(first: number, second: number): boolean {
    return this.correlations.between(first, second) >= CORRELATION.sameSignal;
  }

  /** Whether the block is usually there in these draws, and so carries a signal of its own. */
  private accompanies(block: number, draws: DrawSet): boolean {
    return this.presence.probability(this.presence.of(block), draws) > this.presence.probability(draws) / 2;
  }

  /** Whether the block comes in when the set is out, and stays out when the set is in. */
  private substitutes(block: number, covered: DrawSet): boolean {
    const { presence } = this;
    const both = presence.probability(presence.of(block), covered);
    const blockAlone = presence.probability(presence.of(block)) - both;
    const setAlone = presence.probability(covered) - both;
    const neither = 1 - both - blockAlone - setAlone;
    return both <= setAlone && both * neither < SUBSTITUTE_ODDS_RATIO * blockAlone * setAlone;
  }

  /** From the draws, within the bounds that the more precise inclusion probabilities set. */
  private probability(blocks: number[]): number {
    const drawn = this.presence.probability(this.presence.ofAny(blocks));
    return Math.max(this.inclusion[blocks[0]], Math.min(drawn, totalOf(this.inclusion, blocks)));
  }
}

/** Disjoint sets of two or more blocks. `ranked` lists the blocks that are open to selection, the most probable first. */
export function credibleSets(design: Design, draws: Draw[], inclusion: Float64Array, ranked: number[]): BlockSet[] {
  const certain = ranked.filter((block) => inclusion[block] >= COVERAGE);
  let open = ranked.filter((block) => inclusion[block] < COVERAGE && inclusion[block] >= LEAST_INCLUSION);
  open = open.slice(0, MOST_UNCERTAIN_BLOCKS + 2 * certain.length);
  const mayHoldASet = (): boolean => open.length > 1 && totalOf(inclusion, open) >= LEAST_PROBABILITY;
  if (!mayHoldASet()) return [];
  design.kept.forEach((isKept, block) => isKept && certain.push(block));
  return scoped(() => {
    const finder = new SetFinder(design, evenlySpaced(draws, MOST_DRAWS), inclusion, [...certain, ...open]);
    const sets: BlockSet[] = [];
    while (mayHoldASet()) {
      const others = open.slice(1);
      const set = finder.around(open[0], others);
      if (set) sets.push(set);
      open = set ? others.filter((block) => !set.blocks.includes(block)) : others;
    }
    return sets.sort((a, b) => b.probability - a.probability);
  });
}
