import type { Arena } from '../kernels/heap.js';
import type { Kernels } from '../kernels/kernels.js';
import type { Matrix } from '../linalg/dense/matrix.js';
import { identityPermutation } from '../linalg/sparse/pattern.js';
import type { MatrixStack } from './matrix-stack.js';

/** The entries of a stack's matrices as the kernels take them: in the heap, and doubled off the diagonal. */
export class EntryLists {
  readonly owners: Int32Array;
  readonly start: Int32Array;
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly weight: Float64Array;

  /** The lists follow `order`, a permutation of the matrices. */
  constructor(
    private readonly kernels: Kernels,
    arena: Arena,
    stack: MatrixStack,
    order: Int32Array = identityPermutation(stack.count),
  ) {
    const { count, owner, entryStart, row, column, value } = stack;
    const owners = (this.owners = arena.ints(count));
    const start = (this.start = arena.ints(count + 1));
    const first = (this.first = arena.ints(value.length));
    const second = (this.second = arena.ints(value.length));
    const weight = (this.weight = arena.floats(value.length));
    for (let position = 0, at = 0; position < count; position++) {
      const k = order[position];
      for (let e = entryStart[k]; e < entryStart[k + 1]; e++, at++) {
        first[at] = row[e];
        second[at] = column[e];
        weight[at] = (row[e] === column[e] ? 1 : 2) * value[e];
      }
      owners[position] = owner[k];
      start[position + 1] = at;
    }
  }

  /** outⱼ = Aⱼ•V for the first `count` lists, from V's lower triangle. Both lie in the heap, and V has no padding. */
  products(count: number, v: Matrix, out: Float64Array): void {
    const { start, first, second, weight } = this;
    // prettier-ignore
    this.kernels.productsWithMatrix(
      count, start.byteOffset, first.byteOffset, second.byteOffset, weight.byteOffset, v.rows, v.address, out.byteOffset,
    );
  }

  /** out += Σ factorsⱼ·Aⱼ, in both triangles. Both lie in the heap, and `out` has no padding. */
  addCombination(factors: Float64Array, out: Matrix): void {
    const { start, first, second, weight } = this;
    // prettier-ignore
    this.kernels.addMatrices(
      this.owners.length, start.byteOffset, first.byteOffset, second.byteOffset, weight.byteOffset,
      factors.byteOffset, out.rows, out.address,
    );
  }
}
