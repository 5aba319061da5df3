import type { Work } from '../base/work.js';
import type { Operator } from '../linalg/lanczos.js';
import type { Workspace } from '../linalg/workspace.js';
import { ConjugateDirections } from './conjugate-directions.js';

export interface ConjugateGradientOptions {
  /** Stop when the residual is at most this share of ‖b‖. */
  readonly tolerance: number;
  readonly maxSteps: number;
  /** Applies the inverse of a definite matrix near A. */
  readonly precondition?: Operator;
  /** Sees each direction p and its product Ap, as a quasi-Newton preconditioner needs. */
  readonly observe?: (direction: Float64Array, product: Float64Array) => void;
}

export interface ConjugateGradientResult {
  /** `curvature` means that a direction had pᵀAp ≤ 0; x is then the iterate before it. */
  readonly ending: 'converged' | 'steps' | 'curvature';
  readonly steps: number;
  /** As a share of ‖b‖, by the recurrence. */
  readonly residual: number;
}

/** Solves Ax = b from x = 0 by preconditioned conjugate gradients (Hestenes and Stiefel, 1952). x is in the heap. */
export function* conjugateGradients(
  workspace: Workspace,
  apply: Operator,
  b: Float64Array,
  x: Float64Array,
  { tolerance, maxSteps, precondition, observe }: ConjugateGradientOptions,
): Work<ConjugateGradientResult> {
  const { vectors } = workspace;
  const arena = workspace.arena();
  try {
    const search = new ConjugateDirections(vectors, arena, b, precondition);
    const size = vectors.norm(search.remainder);
    x.fill(0);
    for (let steps = 0; ; steps++) {
      const residual = size === 0 ? 0 : vectors.norm(search.remainder) / size;
      if (residual <= tolerance) return { ending: 'converged', steps, residual };
      if (steps >= maxSteps) return { ending: 'steps', steps, residual };
      search.turn();
      search.multiply(apply);
      if (!(search.curvature > 0 && search.overlap > 0)) return { ending: 'curvature', steps, residual };
      observe?.(search.direction, search.product);
      search.advance(x);
      yield;
    }
  } finally {
    arena.release();
  }
}
