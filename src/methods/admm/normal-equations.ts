import type { Work } from '../../base/work.js';
import type { Arena } from '../../kernels/heap.js';
import { choleskyInSteps } from '../../linalg/dense/cholesky-in-steps.js';
import { Matrix } from '../../linalg/dense/matrix.js';
import type { Workspace } from '../../linalg/workspace.js';
import { conjugateGradients } from '../../optimize/conjugate-gradients.js';
import type { PackedRows } from './packed-rows.js';

/** With more constraints than this, solving with a dense factor of AAᵀ would be the larger part of a step. */
export const MOST_FACTORED = 2000;
/** The share by which the diagonal is raised, for constraints that depend on each other. */
const SHIFT = 1e-13;
const ITERATIVE = { tolerance: 1e-7, maxSteps: 500 };

/** Solves with AAᵀ: by division where it is diagonal, by its Cholesky factor where small, else by conjugate gradients. */
export class NormalEquations {
  private readonly isDiagonal: boolean;
  private readonly inverseDiagonal: Float64Array;
  private readonly factor: Matrix | undefined;
  /** A packed vector that is zero between uses. */
  private readonly zeros: Float64Array;
  private isFactored = false;

  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    private readonly rows: PackedRows,
    length: number,
    isOrthogonal: boolean,
  ) {
    this.isDiagonal = isOrthogonal || rows.areDisjoint(length);
    this.inverseDiagonal = new Float64Array(rows.count);
    if (!this.isDiagonal && rows.count <= MOST_FACTORED) this.factor = Matrix.zeros(arena, rows.count);
    this.zeros = arena.floats(length);
  }

  /** Must be called at first, and whenever the rows have changed. */
  *prepare(): Work<void> {
    const { rows, factor, inverseDiagonal, zeros } = this;
    const { count } = rows;
    for (let i = 0; i < count; i++) {
      const square = rows.squaredNorm(i, zeros);
      inverseDiagonal[i] = square > 0 ? 1 / square : 0;
    }
    if (!factor) return;
    for (let i = 0; i < count; i++) {
      rows.gramColumn(i, zeros, factor.data.subarray(i * count));
      factor.set(i, i, factor.get(i, i) * (1 + SHIFT * count) || 1);
      if (i % 16 === 15) yield;
    }
    this.isFactored = yield* choleskyInSteps(this.workspace.dense, factor);
  }

  /** out = (AAᵀ)⁻¹·right. Both are in the heap. */
  *solve(right: Float64Array, out: Float64Array): Work<void> {
    const { rows, workspace, zeros } = this;
    if (this.isDiagonal) return this.divide(right, out);
    if (this.isFactored) {
      out.set(right);
      workspace.dense.solveTriangular(this.factor!, Matrix.column(out));
      return workspace.dense.solveTriangular(this.factor!, Matrix.column(out), true);
    }
    const apply = (y: Float64Array, product: Float64Array): void => {
      const { index } = rows;
      rows.addTransposed(zeros, 1, y);
      rows.multiply(zeros, product);
      for (let k = 0; k < index.length; k++) zeros[index[k]] = 0;
    };
    yield* conjugateGradients(workspace, apply, right, out, { ...ITERATIVE, precondition: this.divide });
  }

  private readonly divide = (right: Float64Array, out: Float64Array): void => {
    const { inverseDiagonal } = this;
    for (let i = 0; i < out.length; i++) out[i] = right[i] * inverseDiagonal[i];
  };
}
