// The preconditioners of Habibi, Kočvara and Stingl (2023): H_β of (14), and H_α = H_β + B(I ⊗ G)Bᵀ of (12).
// Their τ²I presumes constraints of length one, so here it is τ²‖Aᵢ‖², block by block.
import type { Work } from '../../../../base/work.js';
import type { Arena } from '../../../../kernels/heap.js';
import type { Operator } from '../../../../linalg/lanczos.js';
import type { Workspace } from '../../../../linalg/workspace.js';
import type { Program } from '../../../../program/program.js';
import {
  createSchur,
  DenseSchur,
  factorRegularized,
  type SchurMatrix,
} from '../../../../program/schur/schur-matrix.js';
import { planSchur, type SchurPlan } from '../../../../program/schur/schur-plan.js';
import { addSquaredNorms } from '../../../../program/stack-operations.js';
import type { ProductCone } from '../../cones/product-cone.js';
import type { LowRankBlock } from './low-rank-block.js';
import type { LowRankTerm } from './low-rank-term.js';

/** The inner matrix is raised by at least this share, so that rounding leaves H_α⁻¹ definite. */
const LEAST_SHIFT = 1e-13;

/** For the share of the Schur matrix that the cones of vectors have, if there are any. */
export function planVectorShare(program: Program): SchurPlan | undefined {
  const blocks = program.blocks.filter(({ kind }) => kind !== 'semidefinite');
  return blocks.length > 0 ? planSchur({ ...program, blocks }) : undefined;
}

/** H_β: a diagonal for the semidefinite blocks, and the exact share of all other cones. */
export class BetaPreconditioner {
  /** Absent where the cones of vectors couple constraints. */
  readonly divisors: Float64Array | undefined;
  private readonly diagonal: Float64Array;
  private readonly matrix: SchurMatrix | undefined;

  constructor(private readonly space: ProductCone) {
    const { workspace, arena, program } = space;
    const plan = planVectorShare(program);
    this.matrix = plan && createSchur(workspace, arena, plan);
    this.diagonal = this.matrix?.diagonal ?? new Float64Array(program.rhs.length);
    this.divisors = !plan || plan.sparse?.pattern.index.length === 0 ? this.diagonal : undefined;
  }

  *update(blocks: readonly LowRankBlock[]): Work<boolean> {
    const { matrix, diagonal } = this;
    diagonal.fill(0);
    if (matrix) yield* this.assembleVectorShare(matrix);
    const squares = new Float64Array(diagonal.length);
    for (const { cone, typical } of blocks) {
      addSquaredNorms(cone.block.constraints, squares);
      for (const i of cone.block.constraints.owner) {
        diagonal[i] += typical ** 2 * squares[i];
        squares[i] = 0;
      }
    }
    for (let i = 0; i < diagonal.length; i++) diagonal[i] = Math.abs(diagonal[i]) || 1;
    return this.divisors !== undefined || (yield* factorRegularized(matrix!)) !== undefined;
  }

  private *assembleVectorShare(matrix: SchurMatrix): Work<void> {
    matrix.clear();
    // With nothing set apart, a cone adds no terms.
    for (const cone of this.space.cones)
      if (cone.block.kind !== 'semidefinite')
        yield* cone.addToSchur!({ matrix, addTerm: () => {} }, undefined);
    matrix.finish();
  }

  readonly solve: Operator = (x, out) => {
    const { divisors } = this;
    if (!divisors) return this.matrix!.solve(x, out);
    for (let i = 0; i < out.length; i++) out[i] = x[i] / divisors[i];
  };
}

/**
 * H_α⁻¹ by Woodbury's formula, or undefined if its inner matrix cannot be factored. That is I ⊗ G⁻¹ + BᵀH_β⁻¹B, which
 * unlike the paper's needs no products with a factor of G.
 */
export function* alphaPreconditioner(
  workspace: Workspace,
  arena: Arena,
  beta: BetaPreconditioner,
  term: LowRankTerm,
  count: number,
): Work<Operator | undefined> {
  const inner = new DenseSchur(workspace, arena, term.width);
  if (beta.divisors) yield* term.addDiagonalGram(beta.divisors, inner.matrix);
  else yield* term.writeGram(beta.solve, arena, inner.matrix);
  yield* term.addInverseMiddle(inner.matrix);
  inner.finish();
  if ((yield* factorRegularized(inner, 10 * LEAST_SHIFT)) === undefined) return undefined;
  const [short, long] = [arena.floats(term.width), arena.floats(count)];
  return (x, out) => {
    beta.solve(x, out);
    term.multiplyTransposed(out, short);
    inner.forward(short);
    inner.backward(short);
    term.multiply(short, long);
    workspace.vectors.combine(long, 1, x, -1, long);
    beta.solve(long, out);
  };
}
