// Left-looking supernodal Cholesky factorisation (Ng and Peyton, 1993): P(A + shift·I)Pᵀ = LLᵀ.
import type { Work } from '../../base/work.js';
import type { Arena } from '../../kernels/heap.js';
import { Matrix } from '../dense/matrix.js';
import type { Workspace } from '../workspace.js';
import type { Elimination } from './elimination-tree.js';
import type { Pattern, SparseSymmetric } from './pattern.js';
import { findSupernodes, type Supernodes } from './supernodes.js';

/** Below these sizes a direct kernel beats packing for a dense product. Tuned on the Gset graphs. */
const NARROW_WIDTH = 4;
const SMALL_UPDATE = 2000;
const NARROW_PANEL = 24;
const UPDATES_PER_BATCH = 512;
const FLOPS_PER_PAUSE = 5e7;
const NONE = -1;

/** The factor of any matrix with one pattern. Making it does the symbolic step; `factor` does the numeric. */
export class SparseCholesky {
  readonly supernodes: Supernodes;
  /** The panels, one after another. */
  readonly values: Float64Array;
  readonly rows: Int32Array;
  private readonly place: Int32Array;
  private readonly batch: Int32Array;
  private readonly update: Float64Array;
  /** For each supernode, the list of those that update it next, and how far down its own rows have been used. */
  private readonly firstSource: Int32Array;
  private readonly nextSource: Int32Array;
  private readonly usedRows: Int32Array;

  constructor(
    protected readonly workspace: Workspace,
    arena: Arena,
    pattern: Pattern,
    readonly elimination: Elimination,
  ) {
    this.supernodes = findSupernodes(pattern, elimination);
    const { count, valueStart, rows, owner } = this.supernodes;
    let largestPanel = 0;
    for (let s = 0; s < count; s++) largestPanel = Math.max(largestPanel, valueStart[s + 1] - valueStart[s]);
    this.values = arena.floats(valueStart[count]);
    this.rows = arena.copy(rows);
    this.place = arena.ints(owner.length);
    this.batch = arena.ints(6 * UPDATES_PER_BATCH);
    this.update = arena.floats(largestPanel);
    this.firstSource = new Int32Array(count);
    this.nextSource = new Int32Array(count);
    this.usedRows = new Int32Array(count);
  }

  /** Whether every pivot of A + shift·I came out positive. Only then is the factor of use. */
  *factor(matrix: SparseSymmetric, shift = 0): Work<boolean> {
    this.workspace.dense.anticipate?.(this.elimination.flops);
    this.firstSource.fill(NONE);
    for (let next = 0; next < this.supernodes.count;) {
      next = this.factorSome(next, matrix, shift);
      if (next === NONE) return false;
      yield;
    }
    return true;
  }

  /** Factors supernodes until a pause is due, and returns the next one, or NONE at a bad pivot. */
  private factorSome(first: number, matrix: SparseSymmetric, shift: number): number {
    let target = first;
    for (let flops = 0; flops < FLOPS_PER_PAUSE && target < this.supernodes.count; target++) {
      const panel = this.panel(target);
      this.load(target, panel, matrix, shift);
      flops += this.subtractUpdates(target, panel) + panel.rows * panel.columns ** 2;
      if (!this.factorPanel(panel)) return NONE;
      this.enlist(target, panel.columns);
    }
    return target;
  }

  panel(s: number): Matrix {
    const { firstColumn, rowStart, valueStart } = this.supernodes;
    const height = rowStart[s + 1] - rowStart[s];
    return new Matrix(this.values, height, firstColumn[s + 1] - firstColumn[s], 1, height, valueStart[s]);
  }

  private load(target: number, panel: Matrix, matrix: SparseSymmetric, shift: number): void {
    const { kernels } = this.workspace;
    const { values, place } = this;
    const { permutation, position } = this.elimination;
    const { start, index, value, diagonal } = matrix;
    kernels.mapRows(
      this.rows.byteOffset + 4 * this.supernodes.rowStart[target],
      panel.rows,
      place.byteOffset,
    );
    kernels.scaleMatrix(panel.rows, panel.columns, 0, panel.address, panel.rows, 0);
    for (let j = 0, column = this.supernodes.firstColumn[target]; j < panel.columns; j++, column++) {
      const original = permutation[column];
      const top = panel.index(0, j);
      values[top + j] = diagonal[original] + shift;
      for (let k = start[original]; k < start[original + 1]; k++) {
        const row = position[index[k]];
        if (row > column) values[top + place[row]] = value[k];
      }
    }
  }

  /** Subtracts what every earlier supernode contributes to the target, and returns the work done. */
  private subtractUpdates(target: number, panel: Matrix): number {
    const { firstColumn, rowStart, valueStart } = this.supernodes;
    const { rows, batch } = this;
    let batched = 0;
    let flops = 0;
    for (let source = this.firstSource[target], next; source !== NONE; source = next) {
      next = this.nextSource[source];
      const used = this.usedRows[source];
      const from = rowStart[source] + used;
      const height = rowStart[source + 1] - from;
      const width = firstColumn[source + 1] - firstColumn[source];
      let columns = 1;
      while (columns < height && rows[from + columns] < firstColumn[target + 1]) columns++;
      flops += 2 * height * columns * width;
      this.enlist(source, used + columns);
      const signed = this.signedRows?.(source, used, columns);
      if (signed || (width > NARROW_WIDTH && columns > 1 && height * columns * width > SMALL_UPDATE)) {
        const below = this.panel(source).block(used, 0, height, width);
        this.subtractWideUpdate(panel, below, (signed ?? below.block(0, 0, columns, width)).transpose, from);
        continue;
      }
      const at = 6 * batched++;
      batch[at] = valueStart[source] + used;
      batch[at + 1] = used + height;
      batch[at + 2] = width;
      batch[at + 3] = from;
      batch[at + 4] = height;
      batch[at + 5] = columns;
      if (batched < UPDATES_PER_BATCH) continue;
      this.subtractBatch(panel, batched);
      batched = 0;
    }
    if (batched > 0) this.subtractBatch(panel, batched);
    return flops;
  }

  private subtractBatch(panel: Matrix, count: number): void {
    const { batch, rows, values, place } = this;
    // prettier-ignore
    this.workspace.kernels.subtractNarrowUpdates(
      batch.byteOffset, count, rows.byteOffset, values.byteOffset, place.byteOffset, panel.address, panel.rows,
    );
  }

  private subtractWideUpdate(panel: Matrix, source: Matrix, top: Matrix, from: number): void {
    const { dense, kernels } = this.workspace;
    const { rows, place } = this;
    const { columns } = top;
    const corner = place[rows[from]];
    if (place[rows[from + source.rows - 1]] - corner === source.rows - 1) {
      const block = panel.block(corner, corner, source.rows, columns);
      return dense.multiply(block, source, top, { alpha: -1, beta: 1, lower: true });
    }
    const update = new Matrix(this.update, source.rows, columns);
    dense.multiply(update, source, top, { lower: true });
    // prettier-ignore
    kernels.scatterUpdate(
      update.address, source.rows, columns, rows.byteOffset + 4 * from, place.byteOffset, panel.address, panel.rows,
    );
  }

  /** For a factor LJLᵀ: some rows of a supernode times J, unless J is the identity there. */
  protected signedRows?(supernode: number, first: number, count: number): Matrix | undefined;

  protected factorPanel(panel: Matrix): boolean {
    const { dense, kernels } = this.workspace;
    const { rows, columns } = panel;
    if (columns <= NARROW_PANEL) return kernels.factorPanel(rows, columns, panel.address, rows) === 1;
    const top = panel.block(0, 0, columns, columns);
    if (!dense.cholesky(top)) return false;
    if (rows > columns)
      dense.solveTriangular(top, panel.block(columns, 0, rows - columns, columns).transpose);
    return true;
  }

  /** Puts a supernode on the list of the one that its first unused row belongs to. */
  private enlist(source: number, used: number): void {
    const { rowStart, owner } = this.supernodes;
    if (rowStart[source] + used === rowStart[source + 1]) return;
    const target = owner[this.rows[rowStart[source] + used]];
    this.usedRows[source] = used;
    this.nextSource[source] = this.firstSource[target];
    this.firstSource[target] = source;
  }
}
