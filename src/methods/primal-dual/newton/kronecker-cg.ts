// The Newton system of a program with a quadratic matrix term or an upper bound (Toh, Tütüncü and Todd, 2007). A column
// of its Schur matrix costs four products of dense matrices, so the matrix is not formed: the system is solved roughly,
// by conjugate gradients in place of the paper's QMR, under the preconditioner (40). Unlike in the paper, the matrix is
// formed after all once the steps of one solve outnumber its columns, as they may on a degenerate program.
import type { Work } from '../../../base/work.js';
import type { Operator } from '../../../linalg/lanczos.js';
import { conjugateGradients } from '../../../optimize/conjugate-gradients.js';
import { isKronecker } from '../../../program/program.js';
import { planSplitSchur } from '../../../program/schur/schur-plan.js';
import type { Task } from '../../method.js';
import type { Pair } from '../cones/cone.js';
import type { ProductCone } from '../cones/product-cone.js';
import type { Direction, NewtonSolver, NewtonSystem, Residuals } from './newton-system.js';
import { primalError } from './primal-error.js';
import { CholeskyFactor } from './schur-factors.js';
import { SchurSystem } from './schur-system.js';

/** A solve may leave this share of the residual of complementarity. */
const INEXACTNESS = 1e-3;
/** Of the right side, a solve leaves no more than the most, and need not leave less than the least. */
const RELATIVE_ERROR = { least: 1e-12, most: 1e-2 };
/** Rounding costs conjugate gradients a few steps more than the order. */
const SPARE_STEPS = 5;

class KroneckerSystem implements NewtonSystem {
  readonly details = { 'CG steps': 0 };
  private readonly factor: CholeskyFactor | undefined;
  private direct: SchurSystem | undefined;
  private residuals!: Residuals;
  private allowedError = 0;
  /** H(dual) */
  private readonly scaledDual: Float64Array;
  /** The last product's 𝒜ᵀv as `s`, and H of that as `x`. */
  private readonly image: Pair;
  private readonly error: Float64Array;

  constructor(
    private readonly space: ProductCone,
    private readonly task: Task,
  ) {
    const { length } = space.program.rhs;
    // The key is shared with low-rank-cg, which lists its values.
    const isPreconditioned = task.settings.preconditioner !== 'none';
    this.factor = isPreconditioned && length > 0 ? new CholeskyFactor(space, task.log) : undefined;
    this.scaledDual = space.newVector();
    this.image = { x: space.newVector(), s: space.newVector() };
    this.error = space.arena.floats(length);
  }

  private readonly multiply: Operator = (v, out) => this.space.multiplyBySchur(v, this.image, out);

  *prepare(residuals: Residuals): Work<boolean> {
    const { space } = this;
    this.residuals = residuals;
    this.details['CG steps'] = 0;
    if (this.direct || (this.factor && !(yield* this.factor.update()))) return yield* this.turnDirect();
    this.task.log.spendOn('directions');
    const product = space.workspace.vectors.dot(space.point.x, space.point.s);
    this.allowedError = (INEXACTNESS * product) / Math.sqrt(space.degree);
    if (residuals.dual) space.applyScaling(residuals.dual, this.scaledDual);
    return true;
  }

  private turnDirect(): Work<boolean> {
    if (!this.direct) this.task.log.report({ message: 'kronecker-cg turns to the Schur matrix itself' });
    this.direct ??= new SchurSystem(this.space, this.task.log);
    return this.direct.prepare(this.residuals);
  }

  *solve(weight: number, centring: Float64Array, accuracy: number, out: Direction): Work<number> {
    if (this.direct) return yield* this.direct.solve(weight, centring, accuracy, out);
    const { space, error, residuals } = this;
    const { vectors } = space.workspace;
    vectors.combine(out.x, 1, centring, residuals.dual ? weight : 0, this.scaledDual);
    const size = primalError(space, residuals, weight, out.x, error);
    const allowed = accuracy > 0 ? Math.max(accuracy, this.allowedError) : 0;
    const { ending, steps } = yield* conjugateGradients(space.workspace, this.multiply, error, out.y, {
      tolerance: Math.min(Math.max(allowed / size || 0, RELATIVE_ERROR.least), RELATIVE_ERROR.most),
      maxSteps: error.length + SPARE_STEPS,
      precondition: this.factor?.solve,
    });
    this.details['CG steps'] += steps;
    if (ending !== 'converged')
      return (yield* this.turnDirect()) ? yield* this.solve(weight, centring, accuracy, out) : NaN;
    space.combine(out.y, 0, out.s);
    space.applyScaling(out.s, this.image.x);
    vectors.add(out.x, -1, this.image.x);
    yield;
    if (residuals.dual) vectors.add(out.s, -weight, residuals.dual);
    space.complete(out);
    return primalError(space, residuals, weight, out.x, error);
  }
}

/** The matrices that such a block has beyond a plain one's. */
const EXTRA_MATRICES = { quadratic: 22, bounded: 50 };

export const kroneckerCg: NewtonSolver = {
  name: 'kronecker-cg',
  settings: {},
  needsNt: true,
  takesKronecker: true,
  objection: ({ blocks }) =>
    blocks.some(isKronecker) ? undefined : 'needs a matrix with a quadratic term or an upper bound',
  bytes: (program) =>
    program.blocks
      .filter(isKronecker)
      .reduce(
        (total, { size, upperBound }) =>
          total + 8 * size ** 2 * EXTRA_MATRICES[upperBound ? 'bounded' : 'quadratic'],
        planSplitSchur(program).bytes,
      ),
  isPreferred: () => true,
  create: (space, task) => new KroneckerSystem(space, task),
};
