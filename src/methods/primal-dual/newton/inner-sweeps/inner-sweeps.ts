// The Newton system of a linear program without a factorisation (Cui, Morikuni, Tsuchiya and Hayami, 2019): a Krylov
// method on the normal equations of the second kind, preconditioned by sweeps over the rows. MRNE and CGNE are conjugate
// residuals and conjugate gradients on those equations. The paper keeps only Δw = BᵀΔy. Here Δy is needed too, and the
// digits that this costs come back by solving again for the true error, and adding the correction to ΔX itself.
import {
  choice,
  numeric,
  readSettings,
  type SettingValues,
  type ValuesOf,
} from '../../../../base/settings.js';
import { immediately, type Work } from '../../../../base/work.js';
import type { Operator } from '../../../../linalg/lanczos.js';
import { conjugateGradients } from '../../../../optimize/conjugate-gradients.js';
import { gmres } from '../../../../optimize/gmres.js';
import { conjugateResiduals } from '../../../../optimize/symmetric-qmr.js';
import type { Program } from '../../../../program/program.js';
import type { Task } from '../../../method.js';
import type { ProductCone } from '../../cones/product-cone.js';
import type { Direction, NewtonSolver, NewtonSystem, Residuals } from '../newton-system.js';
import { primalError } from '../primal-error.js';
import { UnitRows } from './unit-rows.js';

const SETTINGS = {
  krylov: choice('mrne', 'cgne', 'ab-gmres'),
  /** In each step of the Krylov method. */
  sweeps: numeric(undefined, { integer: true, min: 1, max: 100 }),
  omega: numeric(1, { above: 0, below: 2 }),
};

/** The counts of sweeps are tuned on e226 and 25fv47. */
const KRYLOV = {
  mrne: { solve: conjugateResiduals, isSymmetric: true, sweeps: 1 },
  cgne: { solve: conjugateGradients, isSymmetric: true, sweeps: 1 },
  'ab-gmres': { solve: gmres, isSymmetric: false, sweeps: 6 },
};

const ROUNDS = 6;
/** A round asks for this share of the gain that is needed, within a range. */
const TOLERANCE = { share: 0.5, least: 1e-10, most: 1e-2 };
/** A round that leaves more than this share of the error is the last. */
const USEFUL_GAIN = 0.1;
/** Rounding errors make the short recurrences take many more steps than there are constraints. */
const STEPS = { least: 100, perRow: 20, most: 40000 };
/** GMRES keeps two vectors a step, and no more than this many numbers in all. */
const BASIS_SIZE = 2e7;

function stepLimit(rows: number, { krylov }: ValuesOf<typeof SETTINGS>): number {
  if (krylov === 'ab-gmres')
    return Math.min(rows, Math.max(STEPS.least, Math.floor(BASIS_SIZE / (2 * rows))));
  return Math.min(STEPS.most, STEPS.least + STEPS.perRow * rows);
}

class InnerSweepsSystem implements NewtonSystem {
  readonly details = { 'inner steps': 0 };
  private readonly rows: UnitRows;
  private readonly precondition: Operator;
  private residuals!: Residuals;
  /** A correction of Δy, 𝒜ᵀ of it as `s`, and the ΔX that it would give as `x`. */
  private readonly trial: Direction;
  /** 𝒜ΔX − weight·primal */
  private readonly error: Float64Array;

  constructor(
    private readonly space: ProductCone,
    private readonly log: Task['log'],
    private readonly settings: ValuesOf<typeof SETTINGS>,
  ) {
    const { workspace, arena, program } = space;
    const { isSymmetric, sweeps } = KRYLOV[settings.krylov];
    this.rows = new UnitRows(workspace.kernels, arena, program);
    this.precondition = this.rows.sweeper({
      count: settings.sweeps ?? sweeps,
      relaxation: settings.omega,
      isSymmetric,
    });
    this.trial = { x: space.newVector(), s: space.newVector(), y: arena.floats(program.rhs.length) };
    this.error = arena.floats(program.rhs.length);
  }

  prepare(residuals: Residuals): Work<boolean> {
    const { x: diagonal, s: ones } = this.trial;
    this.residuals = residuals;
    this.details['inner steps'] = 0;
    this.log.spendOn('directions');
    this.space.applyScaling(ones.fill(1), diagonal);
    this.rows.rescale(diagonal.map(Math.sqrt));
    return immediately(true);
  }

  *solve(weight: number, centring: Float64Array, accuracy: number, out: Direction): Work<number> {
    const { space, trial, residuals } = this;
    const { vectors } = space.workspace;
    out.y.fill(0);
    vectors.scale(out.s, residuals.dual ? -weight : 0, residuals.dual ?? centring);
    space.applyScaling(out.s, out.x);
    vectors.combine(out.x, 1, centring, -1, out.x);
    let size = primalError(space, residuals, weight, out.x, this.error);
    for (let round = 0; round < ROUNDS && size > accuracy; round++) {
      yield* this.findCorrection(accuracy / size);
      vectors.combine(trial.x, 1, out.x, -1, trial.x);
      const next = primalError(space, residuals, weight, trial.x, this.error);
      // The first is taken in any case: where the rows are inconsistent, it is the ray.
      if (round > 0 && !(next < size)) break;
      out.x.set(trial.x);
      vectors.add(out.s, 1, trial.s);
      vectors.add(out.y, 1, trial.y);
      const isUseful = next < USEFUL_GAIN * size;
      size = next;
      if (!isUseful) break;
    }
    space.clearFree(out.s);
    return size;
  }

  /** Solves 𝒜H𝒜ᵀy = error for the trial, with `x` as H𝒜ᵀy. The error is overwritten. */
  private *findCorrection(gain: number): Work<void> {
    const { space, rows, trial, error, settings, precondition } = this;
    const tolerance = Math.min(TOLERANCE.most, Math.max(TOLERANCE.least, TOLERANCE.share * gain));
    const options = { tolerance, maxSteps: stepLimit(error.length, settings), precondition };
    for (let i = 0; i < error.length; i++) error[i] *= rows.rowFactors[i];
    const { steps } = yield* KRYLOV[settings.krylov].solve(
      space.workspace,
      rows.multiply,
      error,
      trial.y,
      options,
    );
    this.details['inner steps'] += steps;
    for (let i = 0; i < error.length; i++) trial.y[i] *= rows.rowFactors[i];
    space.combine(trial.y, 0, trial.s);
    space.applyScaling(trial.s, trial.x);
  }
}

function objection({ blocks }: Program): string | undefined {
  const other = blocks.find(({ kind }) => kind !== 'nonnegative' && kind !== 'free');
  return other && `is for linear programs, and cannot take a ${other.kind} block`;
}

function bytes({ blocks, rhs }: Program, given: SettingValues): number {
  const settings = readSettings(SETTINGS, given);
  const entries = blocks.reduce(
    (total, { size, constraints }) => total + 3 * size + 3 * constraints.value.length,
    0,
  );
  const vectors = 10 + (settings.krylov === 'ab-gmres' ? 3 * stepLimit(rhs.length, settings) : 0);
  return 8 * (entries + vectors * rhs.length);
}

export const innerSweeps: NewtonSolver = {
  name: 'inner-sweeps',
  settings: SETTINGS,
  takesDependentRows: true,
  objection,
  bytes,
  create: (space, { log, settings }) => new InnerSweepsSystem(space, log, readSettings(SETTINGS, settings)),
};
