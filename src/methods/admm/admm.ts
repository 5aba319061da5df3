// The boundary-point method (Povh, Rendl and Wiegele, 2006; Wen, Goldfarb and Yin, 2010): alternating directions on
// the dual's augmented Lagrangian, with one eigendecomposition a step. It is written as the Douglas–Rachford
// iteration that it is, so that it can be over-relaxed and extrapolated, and it rescales rows as it goes.
import { flag, numeric, readSettings } from '../../base/settings.js';
import { SymmetricEigen } from '../../linalg/eigen/symmetric-eigen.js';
import { Anderson } from '../../optimize/anderson.js';
import { hasOrthogonalTies } from '../../program/orthogonal-ties.js';
import { cubedOrders, type Program } from '../../program/program.js';
import { coneObjection } from '../cones.js';
import { memoryObjection } from '../memory.js';
import type { Claim, Method, Step, Steps, Task } from '../method.js';
import { Balance, reviewScales } from './balance.js';
import { MOST_FACTORED } from './normal-equations.js';
import { packedLength } from './packed-cone.js';
import { expandedEntries } from './packed-rows.js';
import { type Residuals, Splitting } from './splitting.js';

const SETTINGS = {
  /** A fixed σ. By default it adapts. */
  sigma: numeric(undefined, { above: 0 }),
  'step-length': numeric(1.6, { above: 0, below: 2 }),
  /** The number of past steps that are extrapolated from. */
  anderson: numeric(undefined, { integer: true, min: 0, max: 100 }),
  /** By default it does, unless that would spoil orthogonal constraints. */
  rescale: flag(true),
};

/** Extrapolating at every second step takes no more steps than at each, and half the work. */
const ANDERSON_PERIOD = 2;
const ANDERSON_BYTES = 1.2e8;
/** A claim costs the judge about two steps' work, so claims come at least this share of all steps apart. */
const CLAIM_SPACING = 0.07;
/** The estimate of the error is a bound that is seldom attained. */
const PESSIMISM = 4;
/** On an infeasible program one side runs off along a ray. It is offered as one once it is this far out. */
const DIVERGED = 1e6;
/** The method has stalled when its error has not fallen by a tenth in this many steps, nor in the last half of all. */
const PATIENCE = 1000;
const TYPICAL_STEPS = 200;

function defaultDepth(length: number): number {
  return Math.max(3, Math.min(16, length, Math.floor(ANDERSON_BYTES / (16 * length))));
}

function bytesNeeded({ blocks, rhs }: Program): number {
  const length = blocks.reduce((total, block) => total + packedLength(block), 0);
  const orders = blocks.filter(({ kind }) => kind === 'semidefinite').map(({ size }) => size);
  let bytes = 8 * length * (11 + 2 * defaultDepth(length)) + 80 * rhs.length;
  for (const order of new Set(orders)) bytes += SymmetricEigen.bytes(order) + 8 * order ** 2;
  for (const { constraints } of blocks) bytes += 28 * expandedEntries(constraints);
  return bytes + (rhs.length <= MOST_FACTORED ? 8 * rhs.length ** 2 : 0);
}

/** Keeps an evaluated point for the driver, and says what to tell it. It makes a claim only if `mayClaim`. */
function offer(task: Task, splitting: Splitting, residuals: Residuals, mayClaim: boolean): Step {
  const { primal, dual, primalDistance, dualDistance, primalSize, dualSize } = residuals;
  const { sigma, cone, iterate } = splitting;
  const allowed = task.allowedGap(primal);
  // How far the infeasibility of X, and that of S, can have moved the objective values.
  const primalError = (dualSize * primalDistance) / sigma;
  const dualError = (primalSize * dualDistance) / sigma;
  let claim: Claim | undefined;
  if (dual < -DIVERGED * (1 + Math.abs(primal))) claim = 'primal-infeasible';
  else if (primal > DIVERGED * (1 + Math.abs(dual))) claim = 'dual-infeasible';
  else if (dual - primal <= allowed && dualError <= PESSIMISM * allowed) claim = 'solved';

  splitting.keep();
  if (mayClaim && claim === 'solved') {
    // A judge who wants S semidefinite is satisfied much sooner if half of the spare gap is spent on that.
    splitting.liftKept(dualDistance / sigma, (allowed - Math.max(0, dual - primal)) / 2);
  }
  const details = {
    'primal error': primalDistance / (primalSize || 1),
    'dual error': dualDistance / (dualSize || 1),
    excess: (primalError + dualError) / (PESSIMISM * allowed),
    sigma,
    rank: cone.rank,
  };
  return { primal, dual, details, claim: mayClaim ? claim : undefined, iterate };
}

function* run(task: Task): Steps {
  const { workspace, arena } = task;
  const settings = readSettings(SETTINGS, task.settings);
  const keepsScales = task.settings.rescale === undefined && hasOrthogonalTies(task.program);
  const splitting = new Splitting(task, keepsScales);
  const { w, step, cone } = splitting;
  const depth = settings.anderson ?? defaultDepth(cone.length);
  const anderson = new Anderson(workspace, arena, cone.length, depth, ANDERSON_PERIOD);
  const balance = new Balance();
  workspace.dense.anticipate?.(TYPICAL_STEPS * cubedOrders(task.program));
  yield* splitting.begin(task.start, settings.sigma);

  let [nextClaim, lastGain, leastError] = [0, 0, Infinity];
  for (let count = 1; count < Math.max(lastGain + PATIENCE, 2 * lastGain); count++) {
    const residuals = yield* splitting.evaluate();
    const stepNorm = residuals ? Math.hypot(residuals.primalDistance, residuals.dualDistance) : NaN;
    if (anderson.retracts(w, stepNorm)) {
      yield { iterate: splitting.iterate };
      continue;
    }
    if (!residuals) return;

    const reported = offer(task, splitting, residuals, count >= nextClaim);
    yield reported;
    if (reported.claim) nextClaim = count + 3 + CLAIM_SPACING * count;
    const error = residuals.primalDistance + residuals.dualDistance / splitting.sigma;
    if (error < 0.9 * leastError) [lastGain, leastError] = [count, error];

    if (balance.observe(residuals)) {
      const wanted = balance.reviewPenalty(residuals);
      const factor = settings.sigma === undefined ? wanted : 1;
      const scales = settings.rescale && !keepsScales ? reviewScales(splitting) : undefined;
      if (factor !== 1 || scales) {
        yield* splitting.rebalance(factor, scales);
        anderson.reset();
        continue;
      }
    }
    workspace.vectors.scale(step, settings['step-length']);
    anderson.advance(w, step, stepNorm);
  }
}

export const admm: Method<'admm'> = {
  name: 'admm',
  settings: SETTINGS,
  iterationLimit: 100_000,
  objection: (program, workspace) =>
    coneObjection(program) ?? memoryObjection(bytesNeeded(program), 'its dense matrices', workspace),
  run,
};
