// The Newton system by its Schur complement: MΔy = 𝒜(centring + weight·H(dual)) − weight·primal. Near the optimum M's
// rounded entries no longer give a ΔX that meets the constraints. Conjugate gradients on products from the data then
// recover the accuracy (Sturm, 2002, §6). Each correction is added to ΔX itself, so its rounding errors are small too.
import type { Work } from '../../../base/work.js';
import type { Operator } from '../../../linalg/lanczos.js';
import { conjugateGradients } from '../../../optimize/conjugate-gradients.js';
import type { Task } from '../../method.js';
import type { Pair } from '../cones/cone.js';
import type { ProductCone } from '../cones/product-cone.js';
import type { Direction, NewtonSystem, Residuals } from './newton-system.js';
import { primalError } from './primal-error.js';
import { CholeskyFactor, LuFactor, type SchurFactor } from './schur-factors.js';

const ROUNDS = 3;
const CG_STEPS = 25;
const CG_TOLERANCE = 1e-3;
/** A plain correction that leaves more than this share of the error calls for conjugate gradients. */
const GOOD_GAIN = 0.1;
/** A round of them that leaves more than this is the last. */
const USEFUL_GAIN = 0.5;
const PARTS = ['x', 's', 'y'] as const;

export class SchurSystem implements NewtonSystem {
  private readonly factor: SchurFactor;
  private isHard = false;
  private backup: Direction | undefined;
  private residuals!: Residuals;
  /** H(dual) */
  private readonly scaledDual: Float64Array;
  /** The last product's 𝒜ᵀv as `s`, and H of that as `x`. */
  private readonly image: Pair;
  /** 𝒜ΔX − weight·primal, and what it would be after a correction. */
  private readonly error: Float64Array;
  private readonly nextError: Float64Array;
  private readonly correction: Float64Array;

  constructor(
    private readonly space: ProductCone,
    private readonly log: Task['log'],
  ) {
    const hasFormulas = space.cones.every((cone) => 'addToSchur' in cone);
    this.factor = hasFormulas ? new CholeskyFactor(space, log) : new LuFactor(space, log);
    this.scaledDual = space.newVector();
    this.image = { x: space.newVector(), s: space.newVector() };
    [this.error, this.nextError, this.correction] = [0, 1, 2].map(() =>
      space.arena.floats(space.program.rhs.length),
    );
  }

  private readonly multiply: Operator = (v, out) => this.space.multiplyBySchur(v, this.image, out);

  *prepare(residuals: Residuals): Work<boolean> {
    this.residuals = residuals;
    if (this.error.length > 0 && !(yield* this.factor.update(this.multiply))) return false;
    this.log.spendOn('directions');
    if (residuals.dual) this.space.applyScaling(residuals.dual, this.scaledDual);
    return true;
  }

  *solve(weight: number, centring: Float64Array, accuracy: number, out: Direction): Work<number> {
    const { space, error, residuals } = this;
    const { vectors } = space.workspace;
    const [scaledDual, dualWeight] = residuals.dual ? [this.scaledDual, weight] : [centring, 0];
    vectors.combine(out.x, 1, centring, dualWeight, scaledDual);
    this.measure(weight, out.x);
    if (error.length > 0) this.factor.solve(error, out.y);
    space.combine(out.y, 0, out.s);
    yield;
    space.applyScaling(out.s, this.image.x);
    vectors.add(out.x, -1, this.image.x);
    const size = yield* this.refine(weight, accuracy, out);
    if (residuals.dual) vectors.add(out.s, -weight, residuals.dual);
    space.complete(out);
    return size;
  }

  private measure(weight: number, x: Float64Array): number {
    return primalError(this.space, this.residuals, weight, x, this.error);
  }

  private *refine(weight: number, accuracy: number, out: Direction): Work<number> {
    const { space, error, correction } = this;
    const { vectors } = space.workspace;
    let size = yield* this.polish(weight, accuracy, out);
    for (
      let round = 0;
      round < ROUNDS && size > accuracy && this.isHard && this.factor.isSymmetric;
      round++
    ) {
      const backup = (this.backup ??= {
        x: space.newVector(),
        s: space.newVector(),
        y: space.arena.floats(error.length),
      });
      for (const part of PARTS) vectors.scale(backup[part], 1, out[part]);
      const options = { tolerance: CG_TOLERANCE, maxSteps: CG_STEPS, precondition: this.factor.solve };
      yield* conjugateGradients(space.workspace, this.multiply, error, correction, options);
      this.multiply(correction, this.nextError);
      this.correct(out);
      // A large correction brings rounding errors of its own, but of a kind that the factor removes.
      const before = size;
      size = yield* this.polish(weight, accuracy, out);
      if (size < USEFUL_GAIN * before) continue;
      if (size < before) break;
      for (const part of PARTS) vectors.scale(out[part], 1, backup[part]);
      return before;
    }
    return size;
  }

  /** Corrects by the factor alone while that helps much. Returns the error's norm. */
  private *polish(weight: number, accuracy: number, out: Direction): Work<number> {
    const { error, nextError, correction } = this;
    const { vectors } = this.space.workspace;
    let size = this.measure(weight, out.x);
    for (let before = Infinity; size > accuracy && size < GOOD_GAIN * before;) {
      this.factor.solve(error, correction);
      this.multiply(correction, nextError);
      vectors.combine(nextError, 1, error, -1, nextError);
      const gain = vectors.norm(nextError) / size;
      // If a good correction does not help, what is left is the rounding error of ΔX itself.
      this.isHard = !(gain < GOOD_GAIN);
      if (gain < 1) this.correct(out);
      [before, size] = [size, this.measure(weight, out.x)];
      yield;
    }
    return size;
  }

  /** Applies the correction, which was the last to be multiplied. */
  private correct(out: Direction): void {
    const { vectors } = this.space.workspace;
    vectors.add(out.y, 1, this.correction);
    vectors.add(out.s, 1, this.image.s);
    vectors.add(out.x, -1, this.image.x);
  }
}
