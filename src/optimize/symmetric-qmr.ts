// Krylov solvers whose residuals fall smoothly. Both average the iterates of conjugate gradients, each with the weight
// 1/‖r‖², and differ in that norm (Zhou and Walker, 1994).
import type { Work } from '../base/work.js';
import type { Operator } from '../linalg/lanczos.js';
import type { Workspace } from '../linalg/workspace.js';
import { ConjugateDirections } from './conjugate-directions.js';

export interface KrylovOptions {
  /** Stop when the residual is at most this share of ‖b‖. */
  readonly tolerance: number;
  readonly maxSteps: number;
  /** Applies the inverse of a symmetric matrix near A. */
  readonly precondition?: Operator;
  /** The norm in which residuals and b are measured, if not the Euclidean. Its argument is in the heap. */
  readonly norm?: (residual: Float64Array) => number;
}

export interface KrylovResult {
  /** `breakdown` means that the recurrence would have divided by zero; x is then the iterate before it. */
  readonly ending: 'converged' | 'steps' | 'breakdown';
  readonly steps: number;
  /** As a share of ‖b‖, by the recurrence. */
  readonly residual: number;
}

type KrylovSolver = (
  workspace: Workspace,
  apply: Operator,
  b: Float64Array,
  x: Float64Array,
  options: KrylovOptions,
) => Work<KrylovResult>;

type SquaredNorm = (search: ConjugateDirections, norm: (residual: Float64Array) => number) => number;

function averaging(squaredNorm: SquaredNorm): KrylovSolver {
  return function* (workspace, apply, b, x, options) {
    const { vectors } = workspace;
    const { tolerance, maxSteps, precondition, norm = (v: Float64Array) => vectors.norm(v) } = options;
    const arena = workspace.arena();
    try {
      const search = new ConjugateDirections(vectors, arena, b, precondition);
      const [latest, remainder] = [arena.floats(b.length), arena.copy(b)];
      const size = norm(remainder);
      x.fill(0);
      search.turn();
      for (let steps = 0, square = squaredNorm(search, norm); ; steps++) {
        const residual = size === 0 ? 0 : norm(remainder) / size;
        if (residual <= tolerance) return { ending: 'converged', steps, residual };
        if (steps >= maxSteps) return { ending: 'steps', steps, residual };
        search.multiply(apply);
        const length = search.overlap / search.curvature;
        if (length === 0 || !Number.isFinite(length)) return { ending: 'breakdown', steps, residual };
        search.advance(latest);
        search.turn();
        const latestSquare = squaredNorm(search, norm);
        const share = square / (square + latestSquare);
        square = share * latestSquare;
        vectors.combine(x, 1 - share, x, share, latest);
        vectors.combine(remainder, 1 - share, remainder, share, search.remainder);
        yield;
      }
    } finally {
      arena.release();
    }
  };
}

/**
 * Solves Ax = b from x = 0 by the symmetric quasi-minimal residual method (Freund and Nachtigal, 1994). A and the
 * preconditioner may both be indefinite. x is in the heap.
 */
export const symmetricQmr = averaging(({ remainder }, norm) => norm(remainder) ** 2);

/**
 * The same by conjugate residuals (Stiefel, 1955), for a definite preconditioner P: each iterate has the least rᵀP⁻¹r
 * in its Krylov space.
 */
export const conjugateResiduals = averaging(({ overlap }) => overlap);
