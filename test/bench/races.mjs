// Each race runs ours and a peer on one file. It returns our figures on one thread and on all, the peer's, and how
// far the answers agree. Figures are seconds, or with `rate` effective samples a second.
import { fit, median, repeatFit } from './measure.mjs';

const G_PRIOR = ['--set', 'slab=g', '--set', 'priorA=1', '--set', 'priorB=1'];
const REPLICATES = 10;
/** The worst effective size from ten runs varies twofold between sets of seeds, so ours is the median of this many sets. */
const SETS = 10;

const field = (result, name) => result.variables.map((variable) => variable[name]);
const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0);
const largestGap = (ours, theirs) => largest(ours.map((value, j) => Math.abs(value - theirs[j])));
const short = (value) => value.toExponential(0);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Different methods cannot agree exactly; most of what the peer selects should be selected by us too. */
function overlap(result, selectedByPeer) {
  const ours = field(result, 'selected');
  const [mine, theirs, both] = [ours, selectedByPeer, ours.map((chosen, j) => chosen && selectedByPeer[j])].map(
    (list) => list.filter(Boolean).length,
  );
  return {
    agrees: both >= 0.75 * Math.min(mine, theirs),
    agreement: `selects ${mine}, the peer ${theirs}, both ${both}`,
  };
}

function read(data, peer, runs) {
  const ours = repeatFit(data, ['--method', 'lasso', '--set', 'lambda=1e6'], runs, 'readMs');
  const theirs = peer({ peer: 'fread' });
  const gap =
    theirs &&
    largestGap(
      field(ours.result, 'scale').map((scale, j) => scale / theirs.scale[j]),
      theirs.scale.map(() => 1),
    );
  return { ours, theirs, ...(theirs && { agrees: gap < 1e-12, agreement: `column sds within ${short(gap)}` }) };
}

function glmnetJob(result) {
  const lambda = result.path.points[result.path.chosen].position;
  return {
    peer: 'glmnet',
    family: result.family,
    lambda,
    intercept: result.intercept,
    estimate: field(result, 'estimate'),
  };
}

function lasso(data, peer, runs) {
  const ours = repeatFit(data, ['--method', 'lasso'], runs);
  const job = glmnetJob(ours.result);
  const theirs = peer(job);
  if (!theirs) return { ours };
  const points = ours.result.path.points.length;
  const agrees =
    Math.abs(theirs.lambda / job.lambda - 1) < 1e-6 && theirs.ourGap <= theirs.gap && points >= theirs.points - 1;
  return {
    ours,
    theirs,
    agrees,
    agreement: `${points} and ${theirs.points} penalties; optimality gap ${short(theirs.ourGap)} and ${short(theirs.gap)}`,
  };
}

function bavaMio(data, peer, runs) {
  const ours = repeatFit(data, ['--method', 'bava-mio', '--set', 'tuning=cv'], runs);
  const theirs = peer(glmnetJob(repeatFit(data, ['--method', 'lasso'], 1).result));
  return { ours, theirs, ...(theirs && overlap(ours.result, theirs.estimate.map(Boolean))) };
}

const selection = (flags, job) => (data, peer, runs) => {
  const ours = repeatFit(data, flags, runs);
  const theirs = peer(job);
  if (!theirs) return { ours };
  const converged = ours.results.every(({ diagnostics }) => diagnostics.convergence?.converged ?? true);
  const { agrees, agreement } = overlap(
    ours.result,
    theirs.inclusion.map((probability) => probability >= 0.5),
  );
  return {
    ours,
    theirs,
    agrees: agrees && converged,
    agreement: converged ? agreement : `${agreement}; not converged`,
  };
};

function enumeration(data, peer, runs) {
  const ours = repeatFit(data, [...G_PRIOR, '--set', 'sampler=enumerate'], runs);
  const theirs = peer({ peer: 'BAS' });
  const gap = theirs && largestGap(field(ours.result, 'inclusion'), theirs.inclusion);
  return { ours, theirs, ...(theirs && { agrees: gap < 1e-8, agreement: `inclusion within ${short(gap)}` }) };
}

/** The least, over the columns in doubt, of p (1 - p) over the variance of the estimate of p between runs. */
function worstEss(runs, reference) {
  const sizes = reference.flatMap((probability, j) => {
    if (probability < 0.05 || probability > 0.95) return [];
    const centre = mean(runs.map((run) => run[j]));
    const variance = runs.reduce((sum, run) => sum + (run[j] - centre) ** 2, 0) / (runs.length - 1);
    return (probability * (1 - probability)) / variance;
  });
  return Math.min(...sizes);
}

const modelSampler = (iterations) => (data, peer) => {
  const flags = [...G_PRIOR, '--set', 'sampler=mcmc', '--set', 'draws=12000'];
  const ours = repeatFit(data, flags, REPLICATES);
  const runs = ours.results.map((result) => field(result, 'inclusion'));
  const average = (all) => all[0].map((_, j) => mean(all.map((run) => run[j])));
  const furtherSet = (_, set) =>
    runs.map((_, run) => field(fit(data, [...flags, '--seed', (set + 1) * REPLICATES + run + 1]), 'inclusion'));
  const sets = [runs, ...Array.from({ length: SETS - 1 }, furtherSet)];
  const ess = median(sets.map((set) => worstEss(set, average(set))));
  const rate = ours.seconds.map((seconds) => ess / seconds);
  const theirs = peer({ peer: 'scaleBVS', iterations, runs: REPLICATES });
  if (!theirs) return { ours, rate };
  // The peer's likelihood has the exponent n/2 where ours has (n - 1)/2.
  const gap = largestGap(average(runs), average(theirs.inclusions));
  const peerRate = worstEss(theirs.inclusions, average(runs)) / theirs.seconds;
  return { ours, rate, theirs, peerRate, agrees: gap < 0.1, agreement: `inclusion within ${gap.toFixed(3)}` };
};

const horseshoe = (iterations) => (data, peer, runs) => {
  const ours = repeatFit(data, ['--method', 'horseshoe'], runs);
  const ess = median(ours.results.map((result) => Math.min(...field(result, 'ess'))));
  const rate = ours.seconds.map((seconds) => ess / seconds);
  const theirs = peer({ peer: 'bayesreg', iterations });
  if (!theirs) return { ours, rate };
  const error = ({ mean, sd, ess }, j) =>
    Math.abs(mean - theirs.mean[j]) / (sd * Math.sqrt(1 / ess + 1 / theirs.ess[j]));
  const gap = largest(ours.result.variables.map(error));
  const peerRate = Math.min(...theirs.ess) / theirs.seconds;
  return {
    ours,
    rate,
    theirs,
    peerRate,
    agrees: gap < 5,
    agreement: `means within ${gap.toFixed(1)} Monte Carlo errors`,
  };
};

/** Both workloads have 20 true effects, which susieR must be told to look for. */
const againstSusie = selection([], { peer: 'susieR', effects: 20 });

/** Work, workload, the peer's package, the ratio aimed at, and the race. */
export const races = [
  ['Read', 'wide', 'data.table', 1, read],
  ['Read', 'tall', 'data.table', 1, read],
  ['10-fold lasso', 'wide', 'glmnet', 3, lasso],
  ['10-fold lasso', 'tall', 'glmnet', 15, lasso],
  ['10-fold lasso', 'leukemia', 'glmnet', 2, lasso],
  ['Default fit', 'wide', 'susieR', 2, againstSusie],
  ['Default fit', 'tall', 'susieR', 3, againstSusie],
  ['Enumeration', 'twenty', 'BAS', 30, enumeration],
  ['Model sampler', 'snp', 'scaleBVS', 5, modelSampler(10_000)],
  ['Model sampler', 'correlated', 'scaleBVS', 5, modelSampler(10_000)],
  ['Horseshoe', 'eye', 'bayesreg', 5, horseshoe(10_000)],
  ['Horseshoe', 'snp', 'bayesreg', 5, horseshoe(2000)],
  ['vb with tuning', 'snp', 'varbvs', 1, selection(['--method', 'vb'], { peer: 'varbvs' })],
  ['10-fold bava-mio', 'wide', 'glmnet', 1, bavaMio],
];
