// The reduced augmented system of Toh (2003), (15), for Δy and u = (large − capped)·FᵀΔS:
//
//     𝒜Ĥ𝒜ᵀΔy + 𝒜Fu = …,    Fᵀ𝒜ᵀΔy − u/(large − capped) = …,    ΔX = centring − Ĥ(ΔS) − Fu.
//
// Without a border it is the Schur system. The paper moves the second equation's error into ΔS. Here it stays in
// complementarity, so that a feasible S, on which the bounds rest, stays feasible.
import type { Work } from '../../../../base/work.js';
import type { Arena } from '../../../../kernels/heap.js';
import type { Operator } from '../../../../linalg/lanczos.js';
import { conjugateResiduals, symmetricQmr } from '../../../../optimize/symmetric-qmr.js';
import type { Pair } from '../../cones/cone.js';
import type { ProductCone } from '../../cones/product-cone.js';
import type { Direction, Residuals } from '../newton-system.js';
import type { Border, Cut, SplitScaling } from './split-scaling.js';

/** α of the preconditioner (28). Tuned on theta. */
const BORDER_FACTOR = -10;
/** The error that is allowed in scaled complementarity, in units of √μ. Tuned on theta. */
const CENTRING_ERROR = 0.1;
/** No solve aims to cut its residual by more than this. */
const LEAST_TOLERANCE = 1e-12;

/** What lasts from one iteration to the next. */
export interface Operators {
  readonly space: ProductCone;
  readonly blocks: readonly SplitScaling[];
  /** Scratch vectors. */
  readonly image: Pair;
}

/** What one iteration asks for. */
export interface Demands {
  readonly residuals: Residuals;
  readonly mu: number;
  /** Errors in the constraints are measured in these units. */
  readonly primalUnits: Float64Array;
}

export interface Attempt {
  readonly weight: number;
  readonly centring: Float64Array;
  /** In the units of the demands. */
  readonly allowedError: number;
  readonly maxSteps: number;
  /** Whether to start from the last solution. */
  readonly isWarm: boolean;
}

export interface Outcome {
  readonly steps: number;
  /** The recomputed error over the one that was aimed at. */
  readonly excess: number;
  /** ‖𝒜ΔX − weight·primal‖ */
  readonly primalError: number;
}

export class ReducedEquations {
  readonly hasBorder: boolean;
  private readonly count: number;
  /** Where each block's part of u starts among the unknowns, and where the last ends. */
  private readonly starts: number[];
  /** These three have an entry for each unknown. The first is 1/(large − capped), and zero for Δy. */
  private readonly compliance: Float64Array;
  private readonly inverseDiagonal: Float64Array;
  private readonly errorWeights: Float64Array;
  private readonly solution: Float64Array;
  private readonly residual: Float64Array;
  private readonly correction: Float64Array;
  /** Fᵀ(centring) of the last solve, in u's place. */
  private readonly projection: Float64Array;

  private constructor(
    private readonly operators: Operators,
    private readonly demands: Demands,
    arena: Arena,
    borders: readonly Border[],
  ) {
    let end = (this.count = demands.primalUnits.length);
    this.starts = [end, ...borders.map(({ large }) => (end += large.length))];
    this.hasBorder = end > this.count;
    const vector = (): Float64Array => arena.floats(end);
    [this.compliance, this.inverseDiagonal, this.errorWeights] = [vector(), vector(), vector()];
    [this.solution, this.residual, this.correction] = [vector(), vector(), vector()];
    this.projection = vector();
    demands.primalUnits.forEach((unit, i) => (this.errorWeights[i] = unit ** -2));
    borders.forEach(({ large, capped }, b) =>
      large.forEach((value, k) => {
        this.compliance[this.starts[b] + k] = 1 / (value - capped[k]);
        this.errorWeights[this.starts[b] + k] = value / (CENTRING_ERROR ** 2 * demands.mu);
      }),
    );
  }

  /** Cuts the blocks' scalings, which spoils any earlier equations. */
  static *create(operators: Operators, demands: Demands, arena: Arena, cut: Cut): Work<ReducedEquations> {
    const borders: Border[] = [];
    for (const block of operators.blocks) borders.push(yield* block.split(cut));
    const equations = new ReducedEquations(operators, demands, arena, borders);
    yield* equations.invertDiagonal();
    return equations;
  }

  private borderOf(vector: Float64Array, b: number): Float64Array {
    return vector.subarray(this.starts[b], this.starts[b + 1]);
  }

  private *invertDiagonal(): Work<void> {
    const { inverseDiagonal: diagonal, compliance, count } = this;
    const { blocks } = this.operators;
    for (const block of blocks) block.addDiagonal(diagonal);
    for (let i = 0; i < count; i++) diagonal[i] = diagonal[i] > 0 ? 1 / diagonal[i] : 0;
    yield;
    blocks.forEach((block, b) => block.writeBorderDiagonal(diagonal, this.borderOf(diagonal, b)));
    for (let k = count; k < diagonal.length; k++)
      diagonal[k] = 1 / (BORDER_FACTOR * (diagonal[k] + compliance[k]));
  }

  /** image.x = Ĥ(slack) + Fu. The border of `out` becomes Fᵀ(slack) − u/(large − capped). */
  private applyScaling(slack: Float64Array, unknowns: Float64Array, out: Float64Array): void {
    const { space, blocks, image } = this.operators;
    const { compliance } = this;
    const [slacks, images] = [space.split(slack), space.split(image.x)];
    blocks.forEach((block, b) =>
      block.apply(slacks[b], this.borderOf(unknowns, b), images[b], this.borderOf(out, b)),
    );
    for (let k = this.count; k < out.length; k++) out[k] -= compliance[k] * unknowns[k];
  }

  private readonly multiply: Operator = (unknowns, out) => {
    const { space, image } = this.operators;
    space.combine(unknowns, 0, image.s);
    this.applyScaling(image.s, unknowns, out);
    space.values(image.x, out.subarray(0, this.count));
  };

  private readonly precondition: Operator = (residual, out) => {
    const { inverseDiagonal } = this;
    for (let i = 0; i < out.length; i++) out[i] = inverseDiagonal[i] * residual[i];
  };

  private readonly norm = (residual: Float64Array): number => {
    const { errorWeights } = this;
    let square = 0;
    for (let i = 0; i < residual.length; i++) square += errorWeights[i] * residual[i] * residual[i];
    return Math.sqrt(square);
  };

  /** Writes the direction that the solution stands for, and its residual, whose norm it returns. */
  private expand({ weight, centring }: Attempt, out: Direction): number {
    const { space, image } = this.operators;
    const { vectors } = space.workspace;
    const { primal, dual } = this.demands.residuals;
    const { solution, residual, count } = this;
    out.y.set(solution.subarray(0, count));
    space.combine(out.y, 0, out.s);
    if (dual) vectors.add(out.s, -weight, dual);
    this.applyScaling(out.s, solution, residual);
    space.clearFree(out.s);
    vectors.scale(residual.subarray(count), -1);
    vectors.combine(out.x, 1, centring, -1, image.x);
    space.values(out.x, residual.subarray(0, count));
    vectors.add(residual.subarray(0, count), -weight, primal);
    return this.norm(residual);
  }

  /** Near an optimum ΔX is small, so Fu starts as the part of the centring that it must cancel. */
  private startFrom({ centring, isWarm }: Attempt): void {
    const { space, blocks } = this.operators;
    const { vectors } = space.workspace;
    const { solution, projection } = this;
    if (isWarm) vectors.add(solution, -1, projection);
    else solution.fill(0);
    space.split(centring).forEach((part, b) => blocks[b].project(part, this.borderOf(projection, b)));
    vectors.add(solution, 1, projection);
  }

  *solve(attempt: Attempt, out: Direction): Work<Outcome> {
    const { workspace } = this.operators.space;
    const { solution, residual, correction, precondition, norm } = this;
    this.startFrom(attempt);
    const start = this.expand(attempt, out);
    const aim = Math.max(attempt.allowedError, LEAST_TOLERANCE * start);
    const options = {
      tolerance: start > 0 ? aim / start : 0,
      maxSteps: attempt.maxSteps,
      precondition,
      norm,
    };
    const solver = this.hasBorder ? symmetricQmr : conjugateResiduals;
    yield;
    const { steps } = yield* solver(workspace, this.multiply, residual, correction, options);
    workspace.vectors.add(solution, 1, correction);
    const excess = this.expand(attempt, out) / aim;
    return { steps, excess, primalError: workspace.vectors.norm(residual.subarray(0, this.count)) };
  }
}
