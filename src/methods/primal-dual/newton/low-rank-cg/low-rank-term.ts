import type { Work } from '../../../../base/work.js';
import type { Arena } from '../../../../kernels/heap.js';
import { Matrix } from '../../../../linalg/dense/matrix.js';
import type { Operator } from '../../../../linalg/lanczos.js';
import { accumulate } from '../../../../linalg/sparse/pattern.js';
import type { Workspace } from '../../../../linalg/workspace.js';
import { type MatrixStack, termVector } from '../../../../program/matrix-stack.js';
import { withoutDense } from '../../../../program/stack-operations.js';
import type { LowRankBlock } from './low-rank-block.js';

const PRODUCTS_PER_PAUSE = 2e7;

/** Calls `add` with shares of the entries of Aₖu, for matrix k of a stack without dense parts. */
function multiplyMatrix(
  stack: MatrixStack,
  k: number,
  u: Float64Array,
  add: (index: number, share: number) => void,
): void {
  const { entryStart, row, column, value, termStart, termWeight } = stack;
  for (let e = entryStart[k]; e < entryStart[k + 1]; e++) {
    add(row[e], value[e] * u[column[e]]);
    if (row[e] !== column[e]) add(column[e], value[e] * u[row[e]]);
  }
  for (let t = termStart[k]; t < termStart[k + 1]; t++) {
    const { indices, values } = termVector(stack, t);
    const along = termWeight[t] * values.reduce((total, entry, at) => total + entry * u[indices[at]], 0);
    indices.forEach((index, at) => add(index, along * values[at]));
  }
}

/** At least the number of entries that a block gives B for each column of U. */
export function entriesPerColumn({ order, count, value, vectorValue, dense }: MatrixStack): number {
  return Math.min(order * count, 2 * value.length + vectorValue.length + order * dense.size);
}

/** The term B·(I ⊗ G)·Bᵀ of the Schur matrix, for all blocks. B is sparse: its row i holds each block's AᵢU. */
export class LowRankTerm {
  /** The number of columns of B. */
  readonly width: number;
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  private readonly inner: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    private readonly blocks: readonly LowRankBlock[],
    private readonly count: number,
  ) {
    this.width = blocks.reduce((total, { factor }) => total + factor.data.length, 0);
    [this.inner, this.weighted] = [arena.floats(this.width), arena.floats(this.width)];
    const start = (this.start = arena.ints(count + 1));
    this.forEachEntry((row) => start[row + 1]++);
    const next = accumulate(start).slice();
    const index = (this.index = arena.ints(start[count]));
    const value = (this.value = arena.floats(start[count]));
    this.forEachEntry((row, column, entry) => {
      index[next[row]] = column;
      value[next[row]++] = entry;
    });
  }

  private forEachEntry(visit: (row: number, column: number, entry: number) => void): void {
    let first = 0;
    for (const { cone, factor, order } of this.blocks) {
      const stack = withoutDense(cone.block.constraints);
      const [sums, isTouched, touched] = [
        new Float64Array(order),
        new Uint8Array(order),
        new Int32Array(order),
      ];
      let length = 0;
      const add = (index: number, share: number): void => {
        if (!isTouched[index]) touched[length++] = index;
        isTouched[index] = 1;
        sums[index] += share;
      };
      for (let j = 0; j < factor.columns; j++, first += order) {
        const u = factor.data.subarray(j * order, (j + 1) * order);
        for (let k = 0; k < stack.count; k++) {
          multiplyMatrix(stack, k, u, add);
          while (length > 0) {
            const index = touched[--length];
            visit(stack.owner[k], first + index, sums[index]);
            sums[index] = isTouched[index] = 0;
          }
        }
      }
    }
  }

  /** out = Bx */
  multiply(x: Float64Array, out: Float64Array): void {
    const { start, index, value, count } = this;
    // prettier-ignore
    this.workspace.kernels.gatherRows(0, count, start.byteOffset, index.byteOffset, value.byteOffset, x.byteOffset, out.byteOffset);
  }

  /** out = Bᵀy */
  multiplyTransposed(y: Float64Array, out: Float64Array): void {
    const { start, index, value, count } = this;
    out.fill(0);
    // prettier-ignore
    this.workspace.kernels.scatterRows(count, start.byteOffset, index.byteOffset, value.byteOffset, 1, y.byteOffset, out.byteOffset);
  }

  /** out = B(I ⊗ G)Bᵀy */
  apply(y: Float64Array, out: Float64Array): void {
    const { inner, weighted } = this;
    this.multiplyTransposed(y, inner);
    let first = 0;
    for (const { middle, factor, order } of this.blocks) {
      const part = (data: Float64Array): Matrix => new Matrix(data, order, factor.columns, 1, order, first);
      if (factor.columns > 0) this.workspace.dense.multiply(part(weighted), middle, part(inner));
      first += factor.data.length;
    }
    this.multiply(weighted, out);
  }

  /** Adds I ⊗ G⁻¹. */
  *addInverseMiddle(out: Matrix): Work<void> {
    let first = 0;
    for (const block of this.blocks) {
      const { order, factor } = block;
      const inverse = block.inverseMiddle().data;
      for (let copy = 0; copy < factor.columns; copy++, first += order) {
        for (let j = 0; j < order; j++) {
          const top = out.index(first, first + j);
          this.workspace.vectors.add(out.data.subarray(top, top + order), 1, inverse.subarray(j * order));
        }
      }
      yield;
    }
  }

  /** Adds Bᵀ·Diag(divisors)⁻¹·B to the upper triangle. */
  *addDiagonalGram(divisors: Float64Array, out: Matrix): Work<void> {
    const { start } = this;
    for (let row = 0, work = 0; row < this.count; row++) {
      this.addRowSquare(row, 1 / divisors[row], out.data);
      work += (start[row + 1] - start[row]) ** 2;
      if (work < PRODUCTS_PER_PAUSE) continue;
      work = 0;
      yield;
    }
  }

  private addRowSquare(row: number, weight: number, out: Float64Array): void {
    const { start, index, value, width } = this;
    for (let e = start[row]; e < start[row + 1]; e++) {
      const scaled = weight * value[e];
      for (let f = start[row]; f <= e; f++)
        out[Math.min(index[e], index[f]) + width * Math.max(index[e], index[f])] += scaled * value[f];
    }
  }

  /** Writes Bᵀ·solve(B), column by column. */
  *writeGram(solve: Operator, arena: Arena, out: Matrix): Work<void> {
    const { inner, width } = this;
    const [column, solved] = [arena.floats(this.count), arena.floats(this.count)];
    for (let j = 0; j < width; j++) {
      inner.fill(0)[j] = 1;
      this.multiply(inner, column);
      solve(column, solved);
      this.multiplyTransposed(solved, out.data.subarray(j * width, (j + 1) * width));
      yield;
    }
  }
}
