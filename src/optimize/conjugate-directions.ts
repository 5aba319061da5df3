import type { Arena } from '../kernels/heap.js';
import type { Operator } from '../linalg/lanczos.js';
import type { Vectors } from '../linalg/vectors.js';

/** The recurrence of Hestenes and Stiefel (1952) for a symmetric A, on which the Krylov solvers are built. */
export class ConjugateDirections {
  /** r = b − Ax, and its preconditioned form z. */
  readonly remainder: Float64Array;
  private readonly preconditioned: Float64Array;
  /** p and Ap. */
  readonly direction: Float64Array;
  readonly product: Float64Array;
  /** rᵀz as of the last `turn`, and pᵀAp as of the last `multiply`. */
  overlap = Infinity;
  curvature = 0;

  constructor(
    private readonly vectors: Vectors,
    arena: Arena,
    b: Float64Array,
    private readonly precondition: Operator | undefined,
  ) {
    this.remainder = arena.copy(b);
    this.preconditioned = precondition ? arena.floats(b.length) : this.remainder;
    this.direction = arena.floats(b.length);
    this.product = arena.floats(b.length);
  }

  /** Finds the next direction. */
  turn(): void {
    const { vectors, remainder, preconditioned, direction, overlap: previous } = this;
    this.precondition?.(remainder, preconditioned);
    this.overlap = vectors.dot(remainder, preconditioned);
    vectors.combine(direction, 1, preconditioned, this.overlap / previous, direction);
  }

  multiply(apply: Operator): void {
    apply(this.direction, this.product);
    this.curvature = this.vectors.dot(this.direction, this.product);
  }

  /** Moves x along the direction, which has been multiplied. */
  advance(x: Float64Array): void {
    const length = this.overlap / this.curvature;
    this.vectors.add(x, length, this.direction);
    this.vectors.add(this.remainder, -length, this.product);
  }
}
