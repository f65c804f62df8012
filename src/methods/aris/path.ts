// The modes over a grid of η, each found afresh from the same start.
import { range } from '../../numerics/arrays';
import { log, pow } from '../../numerics/elementary';
import { defineTask, type Context } from '../../numerics/tasks';
import { integratedEvidence, laplaceEvidence } from './evidence';
import { findMode, LEAST_ETA, type Mode, type ModeKind } from './mode';
import type { InitialRidge } from './start';

const LEAST_STRENGTH = 0.1;
const STEP = pow(2, 0.25);
/** Values of η that are tried at once. */
const BATCH = 8;

export interface EtaSearch {
  start: InitialRidge;
  kind: ModeKind;
  /** How p(y | η) is approximated, if it is wanted. */
  evidence: 'laplace' | 'integration' | null;
  box: number;
  /** The squared norm of a standardised column. */
  norm: number;
  /** The path ends before a model with more columns than this. */
  largest: number;
  seed: number;
}

export interface ModeAt extends Mode {
  eta: number;
  evidence: number | null;
}

/** Both approximations expand around a joint mode, so a marginal mode is scored at the joint mode of its own columns. */
function evidenceAt(
  { start, kind, evidence, box, norm, largest, seed }: EtaSearch,
  eta: number,
  mode: Mode,
): number | null {
  // With μ at machine epsilon the empty model would nearly always win, so it is not ranked.
  if (evidence === null || mode.members.length === 0 || mode.members.length > largest) return null;
  const joint = kind === 'joint' ? mode : findMode(start, 'joint', eta, mode);
  if (joint.members.length < mode.members.length) return null;
  if (evidence === 'integration') return integratedEvidence(start, joint, eta, norm, { box, seed });
  return laplaceEvidence(start, joint, eta, norm);
}

const modeTask = defineTask('aris-mode', ({ search, eta }: { search: EtaSearch; eta: number }): ModeAt => {
  const mode = findMode(search.start, search.kind, eta);
  return { ...mode, eta, evidence: evidenceAt(search, eta, mode) };
});

/** Falling, evenly in log(1 + 2η), or log(3 + 2η). By (13) no joint mode keeps a column once that passes n + p + 2. */
function gridOf({ start, kind, evidence }: EtaSearch): number[] {
  const count = 2 + Math.floor(log((start.freedom + start.width + 2) / LEAST_STRENGTH) / log(STEP));
  const least = LEAST_ETA[evidence ? 'joint' : kind];
  return range(count).map((i) => least + Number((LEAST_STRENGTH * pow(STEP, count - 1 - i)).toPrecision(3)) / 2);
}

/** From the last empty model on, with a `fixed` η in its place. It is `capped` if it ended before too large a model. */
export function followModes(
  search: EtaSearch,
  fixed: number | undefined,
  { workers, progress }: Context,
): { modes: ModeAt[]; capped: boolean } {
  const etas = [...new Set([...gridOf(search), ...(fixed === undefined ? [] : [fixed])])].sort((a, b) => b - a);
  const isWanted = ({ eta, members }: ModeAt): boolean =>
    members.length <= search.largest || eta >= (fixed ?? Infinity);
  const cost = BATCH * 10 * pow(search.start.candidates.length, 3);
  const modes: ModeAt[] = [];
  for (let first = 0; first < etas.length && modes.every(isWanted); first += BATCH) {
    progress('Following the path', first / etas.length);
    const jobs = etas.slice(first, first + BATCH).map((eta) => ({ search, eta }));
    modes.push(...workers.map(modeTask, jobs, { cost }));
  }
  const end = modes.findIndex((mode) => !isWanted(mode));
  const path = end < 0 ? modes : modes.slice(0, Math.max(end, 1));
  const isIdle = (i: number): boolean =>
    path[i].members.length === 0 && !path[i + 1]?.members.length && i + 1 < path.length;
  return { modes: path.filter(({ eta }, i) => eta === fixed || !isIdle(i)), capped: end >= 0 };
}
