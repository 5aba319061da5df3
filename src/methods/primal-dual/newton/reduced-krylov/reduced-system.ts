// The Newton system without its Schur matrix, after Toh (2003), Table 7: conjugate residuals on the Schur system while
// they are quick, and then symmetric QMR on the reduced augmented system. Unlike the paper's, the rules here do not
// depend on the scale of the data, and each of the two systems takes over where the other fails.
import type { Work } from '../../../../base/work.js';
import type { Arena } from '../../../../kernels/heap.js';
import { sum } from '../../../../linalg/vectors.js';
import { constraintNorms, objectiveNorm } from '../../../../program/residuals.js';
import type { Task } from '../../../method.js';
import type { ProductCone } from '../../cones/product-cone.js';
import type { NtCone } from '../../cones/scaled-cones.js';
import { VectorCone } from '../../cones/vector-cones.js';
import type { Direction, NewtonSystem, Residuals } from '../newton-system.js';
import { type Demands, type Operators, ReducedEquations } from './reduced-equations.js';
import { SplitMatrix } from './split-matrix.js';
import { type Cut, SplitVector } from './split-scaling.js';

// The next four were tuned on theta.
/** The primal error of a solve may move the gap by this share. */
const GAP_SHARE = 0.03;
/** The predictor only steers, so it may be this much rougher. */
const PREDICTOR_ERROR = 10;
/** The Schur system gives way once an iteration has taken this many steps. */
const QUICK_STEPS = 40;
/** The cap over the geometric mean of a large and a small eigenvalue. */
const CAP_FACTOR = 2.5;
/** The border of a nondegenerate program has at most one unknown for each constraint. Beyond this many it only slows. */
const BORDER_SHARE = 2;
/** A solve has failed if it leaves this many times the allowed error. */
const FAILURE = 10;
/** A solve may take this many steps, and this multiple of the most that one has needed. */
const STEP_LIMIT = { least: 1000, growth: 10, most: 50_000 };
/** Relative to X, an error that rounding alone may leave. */
const NOISE = 1e-15;
const NO_CUT: Cut = { threshold: Infinity, cap: Infinity };

export interface ReducedOptions {
  /** Whether the reduced system may be used at all. */
  readonly mayReduce: boolean;
  /** For all the solves of one iteration. */
  readonly stepBudget: number;
}

export class ReducedSystem implements NewtonSystem {
  /** The steps of the last iteration and of its last solve, and how many eigenvalues were taken as large. */
  details = { 'Krylov steps': 0, 'last solve': 0, rank: 0 };
  private readonly operators: Operators;
  private readonly arena: Arena;
  private readonly rowNorms: Float64Array;
  /** The norms of C and, with each constraint scaled to length one, of b. */
  private readonly dataSize: { readonly cost: number; readonly rhs: number };
  private demands!: Demands;
  private equations!: ReducedEquations;
  /** The system that has taken over from one that failed. */
  private survivor: 'schur' | 'reduced' | undefined;
  private hasSlowed = false;
  private hasPredicted = false;
  private mostSteps = 0;

  constructor(
    private readonly space: ProductCone,
    private readonly log: Task['log'],
    private readonly options: ReducedOptions,
  ) {
    const { workspace, arena, program, cones } = space;
    const blocks = cones.map((cone) =>
      cone instanceof VectorCone ? new SplitVector(cone) : new SplitMatrix(workspace, arena, cone as NtCone),
    );
    this.operators = { space, blocks, image: { x: space.newVector(), s: space.newVector() } };
    this.arena = arena.nested();
    this.rowNorms = constraintNorms(program).map((norm) => norm || 1);
    const rhs = Math.sqrt(sum(program.rhs.map((entry, i) => (entry / this.rowNorms[i]) ** 2)));
    this.dataSize = { cost: objectiveNorm(program), rhs };
  }

  *prepare(residuals: Residuals): Work<boolean> {
    this.log.spendOn('preconditioner');
    for (const block of this.operators.blocks) if (!(yield* block.update())) return false;
    this.demands = this.demandsFor(residuals);
    this.hasSlowed ||= this.details['Krylov steps'] > QUICK_STEPS;
    this.hasPredicted = false;
    this.details = { 'Krylov steps': 0, 'last solve': 0, rank: 0 };
    const { cut, unknowns } = this.findCut();
    const isPromising = this.hasSlowed && unknowns <= BORDER_SHARE * this.rowNorms.length;
    const reduces = this.survivor ? this.survivor === 'reduced' : isPromising && this.options.mayReduce;
    yield* this.setUp(reduces ? cut : NO_CUT);
    return true;
  }

  /** An error E in X moves the gap X•S by at most ‖E‖·‖S‖. At first, when X is far too large, b sets the scale. */
  private demandsFor(residuals: Residuals): Demands {
    const { point, degree, workspace } = this.space;
    const { vectors } = workspace;
    const { cost, rhs } = this.dataSize;
    const gap = Math.abs(vectors.dot(point.x, point.s));
    const harmless = GAP_SHARE * Math.min(gap / Math.max(vectors.norm(point.s), cost || 1), rhs || Infinity);
    const unit = Math.max(harmless, NOISE * (vectors.norm(point.x) || rhs || 1));
    return { residuals, mu: gap / degree || NOISE, primalUnits: this.rowNorms.map((norm) => norm * unit) };
  }

  /** An eigenvalue is √(x/s), so it counts as large where x is a greater share of X than s is of S. */
  private findCut(): { cut: Cut; unknowns: number } {
    const { point, workspace, cones } = this.space;
    const threshold = Math.sqrt(workspace.vectors.norm(point.x) / workspace.vectors.norm(point.s));
    const [large, small] = [0, 1].map(() => ({ total: 0, count: 0 }));
    let unknowns = 0;
    this.operators.blocks.forEach(({ spectrum }, b) => {
      const { kind } = cones[b].block;
      const rank = spectrum.filter((value) => value > threshold).length;
      unknowns += kind === 'semidefinite' ? (rank * (rank + 1)) / 2 : rank;
      for (const value of kind === 'free' ? [] : spectrum) {
        const group = value > threshold ? large : small;
        group.total += value;
        group.count++;
      }
    });
    const middle = Math.sqrt((large.total / large.count) * (small.total / small.count)) || threshold;
    return { cut: { threshold, cap: CAP_FACTOR * middle }, unknowns };
  }

  private *setUp(cut: Cut): Work<void> {
    this.arena.release();
    this.equations = yield* ReducedEquations.create(this.operators, this.demands, this.arena, cut);
    this.details.rank = sum(
      this.operators.blocks.map(({ spectrum }) => spectrum.filter((value) => value > cut.threshold).length),
    );
  }

  /** The accuracy follows the gap, whatever is asked, except that zero asks for all there is. Infinity is failure. */
  *solve(weight: number, centring: Float64Array, accuracy: number, out: Direction): Work<number> {
    const { details, options } = this;
    // In either embedding, the first solve for all of the residuals is the predictor's.
    const isPredictor = weight === 1 && !this.hasPredicted;
    const allowedError = accuracy === 0 ? 0 : isPredictor ? PREDICTOR_ERROR : 1;
    const limit = Math.min(STEP_LIMIT.most, STEP_LIMIT.least + STEP_LIMIT.growth * this.mostSteps);
    const isWarm = this.hasPredicted;
    this.hasPredicted ||= isPredictor;
    this.log.spendOn('Krylov steps');
    for (let isRetry = false; ; isRetry = true) {
      const maxSteps = Math.min(limit, options.stepBudget - details['Krylov steps']);
      const attempt = { weight, centring, allowedError, maxSteps, isWarm: isWarm && !isRetry };
      const { steps, excess, primalError } = yield* this.equations.solve(attempt, out);
      details['Krylov steps'] += steps;
      details['last solve'] = steps;
      if (allowedError === 0) return primalError;
      if (excess <= FAILURE) {
        this.mostSteps = Math.max(this.mostSteps, steps);
        return primalError;
      }
      if (isRetry || !options.mayReduce || details['Krylov steps'] >= options.stepBudget) return Infinity;
      yield* this.changeSystem();
    }
  }

  private *changeSystem(): Work<void> {
    const { hasBorder } = this.equations;
    this.survivor = hasBorder ? 'schur' : 'reduced';
    this.log.report({
      message: `reduced-krylov turns to the ${hasBorder ? 'Schur' : 'reduced'} system, since the other does not converge`,
    });
    yield* this.setUp(hasBorder ? NO_CUT : this.findCut().cut);
  }
}
