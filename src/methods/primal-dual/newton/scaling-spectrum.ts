import type { Work } from '../../../base/work.js';
import type { Arena } from '../../../kernels/heap.js';
import { Matrix } from '../../../linalg/dense/matrix.js';
import { SymmetricEigen } from '../../../linalg/eigen/symmetric-eigen.js';
import type { Workspace } from '../../../linalg/workspace.js';

/**
 * W = Q·diag(w)·Qᵀ for the scaling of Nesterov and Todd in one semidefinite block. Near an optimum, as many
 * eigenvalues as X has rank grow like 1/√μ, and the others shrink like √μ.
 */
export class ScalingSpectrum {
  /** w, positive and descending. */
  readonly values: Float64Array;
  /** Q, by columns. */
  readonly vectors: Matrix;

  /** `frame` is the cone's R, with W = RRᵀ, which the cone keeps up to date. */
  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    private readonly frame: Matrix,
  ) {
    this.values = new Float64Array(frame.rows);
    this.vectors = Matrix.zeros(arena, frame.rows);
  }

  /** Follows the cone's `rescale`. False if W is not finite. */
  *update(): Work<boolean> {
    const { workspace, frame, values, vectors } = this;
    const order = values.length;
    const arena = workspace.arena();
    try {
      workspace.dense.multiply(vectors, frame, frame.transpose, { lower: true });
      const pairs = yield* new SymmetricEigen(workspace, arena, order).decompose(vectors);
      if (!pairs) return false;
      const ranking = Array.from(values.keys()).sort((i, j) => pairs.values[j] - pairs.values[i]);
      // Below this, an eigenvalue is all rounding error.
      const least = Number.EPSILON * pairs.values[ranking[0]];
      ranking.forEach((from, to) => {
        values[to] = Math.max(pairs.values[from], least);
        vectors.block(0, to, order, 1).copyFrom(pairs.vectors.block(0, from, order, 1));
      });
      return true;
    } finally {
      arena.release();
    }
  }

  /** Writes Q·diag(f(wᵢ, i))·Qᵀ, for an f that is nowhere negative, into both triangles of `out`. */
  compose(f: (value: number, index: number) => number, out: Matrix): void {
    const { workspace, values, vectors } = this;
    const order = values.length;
    const column = ({ data }: Matrix, j: number): Float64Array => data.subarray(j * order, (j + 1) * order);
    workspace.scratch((arena) => {
      const root = Matrix.zeros(arena, order);
      values.forEach((value, j) =>
        workspace.vectors.scale(column(root, j), Math.sqrt(f(value, j)), column(vectors, j)),
      );
      workspace.dense.multiply(out, root, root.transpose, { lower: true });
    });
    out.mirrorLower();
  }
}
