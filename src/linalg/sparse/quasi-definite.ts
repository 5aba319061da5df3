// PAPᵀ = LJLᵀ for a matrix whose pivots have signs J that are known beforehand, as those of a quasi-definite matrix
// have in any order (Vanderbei, 1995). There is no pivoting: a pivot that rounding has spoilt is replaced, and the
// caller refines the solutions.
import type { Arena } from '../../kernels/heap.js';
import { Matrix } from '../dense/matrix.js';
import type { Operator } from '../lanczos.js';
import type { Workspace } from '../workspace.js';
import { SparseCholesky } from './cholesky.js';
import type { Elimination } from './elimination-tree.js';
import type { Pattern } from './pattern.js';
import { SparseSolver } from './solver.js';

const NARROW_PANEL = 16;

/** For each row of the matrix, the sign of its pivot and the least size. */
export interface Pivots {
  readonly signs: Float64Array;
  readonly floors: Float64Array;
}

export class QuasiDefiniteFactor extends SparseCholesky {
  /** By column of L. */
  private readonly pivots: Pivots;
  private readonly hasNegative: Uint8Array;
  private readonly signed: Float64Array;
  private readonly solver: SparseSolver;
  /** The first column of each supernode, by the place of its panel. */
  private readonly columnAt = new Map<number, number>();

  constructor(
    workspace: Workspace,
    arena: Arena,
    pattern: Pattern,
    elimination: Elimination,
    { signs, floors }: Pivots,
  ) {
    super(workspace, arena, pattern, elimination);
    const { count, owner, firstColumn, valueStart } = this.supernodes;
    this.pivots = { signs: arena.floats(signs.length), floors: arena.floats(signs.length) };
    this.hasNegative = new Uint8Array(count);
    elimination.permutation.forEach((row, column) => {
      this.pivots.signs[column] = signs[row];
      this.pivots.floors[column] = floors[row];
      if (signs[row] < 0) this.hasNegative[owner[column]] = 1;
    });
    let widest = 0;
    for (let s = 0; s < count; s++) {
      widest = Math.max(widest, firstColumn[s + 1] - firstColumn[s]);
      this.columnAt.set(valueStart[s], firstColumn[s]);
    }
    this.signed = arena.floats(widest * widest);
    this.solver = new SparseSolver(workspace.kernels, arena, this);
  }

  /** Applies the inverse of what was factored. */
  readonly solve: Operator = (x, out) => {
    const { signs } = this.pivots;
    out.set(x);
    this.solver.forward(out);
    for (let j = 0; j < out.length; j++) out[j] *= signs[j];
    this.solver.backward(out);
  };

  protected override signedRows(supernode: number, first: number, count: number): Matrix | undefined {
    if (!this.hasNegative[supernode]) return undefined;
    const panel = this.panel(supernode);
    return this.timesSigns(
      panel.block(first, 0, count, panel.columns),
      this.supernodes.firstColumn[supernode],
    );
  }

  protected override factorPanel(panel: Matrix): boolean {
    this.factorByHalves(panel, this.columnAt.get(panel.offset)!);
    return true;
  }

  private timesSigns({ rows, columns, address, columnStride }: Matrix, first: number): Matrix {
    const signs = this.pivots.signs.byteOffset + 8 * first;
    this.workspace.kernels.signColumns(rows, columns, address, columnStride, signs, this.signed.byteOffset);
    return new Matrix(this.signed, rows, columns);
  }

  /** `first` is the panel's first column in L. */
  private factorByHalves(panel: Matrix, first: number): void {
    const { kernels, dense } = this.workspace;
    const { rows, columns, address, columnStride } = panel;
    if (columns <= NARROW_PANEL) {
      const signs = this.pivots.signs.byteOffset + 8 * first;
      const floors = this.pivots.floors.byteOffset + 8 * first;
      return kernels.factorSignedPanel(rows, columns, address, columnStride, signs, floors);
    }
    const half = columns >> 1;
    this.factorByHalves(panel.block(0, 0, rows, half), first);
    const below = panel.block(half, 0, rows - half, half);
    const rest = panel.block(half, half, rows - half, columns - half);
    const top = this.timesSigns(below.block(0, 0, rest.columns, half), first).transpose;
    dense.multiply(rest, below, top, { alpha: -1, beta: 1, lower: true });
    this.factorByHalves(rest, first + half);
  }
}
