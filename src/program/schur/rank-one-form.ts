import type { Arena } from '../../kernels/heap.js';
import type { MatrixStack } from '../matrix-stack.js';

/** Between matrices, `degree` is 0 and `head` −1 for each row. `head` and `next` link the entries that fall to a row. */
type Scratch = Readonly<Record<'degree' | 'head' | 'next', Int32Array>>;

/**
 * Each matrix of a stack as a sum of rank-one pieces weight·uvᵀ, where v is the vector `partner[u]`. A term of the
 * stack is its own partner. Entries are covered by few rows, and each such row k, with the entries c that fall to
 * it, gives eₖcᵀ + ceₖᵀ. That is exact, and as short as an eigendecomposition for the usual edges and arrows.
 */
export class RankOneForm {
  /** Matrix k has the vectors firstVector[k] to firstVector[k + 1] − 1. */
  readonly firstVector: Int32Array;
  readonly partner: Int32Array;
  readonly weight: Float64Array;
  /** Vector u has the entries entryStart[u] to entryStart[u + 1] − 1 of `index` and `value`. All five are in the heap. */
  readonly entryStart: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
  private filled = 0;
  private vectors = 0;

  /** The stack has no dense parts. */
  constructor(arena: Arena, stack: MatrixStack) {
    const { order, count, entryStart, termStart, termWeight, vectorStart, vectorIndex, vectorValue } = stack;
    let mostVectors = termWeight.length;
    for (let k = 0; k < count; k++) mostVectors += 2 * Math.min(order, entryStart[k + 1] - entryStart[k]);
    const capacity = stack.value.length + vectorValue.length + Math.ceil(mostVectors / 2);
    this.partner = arena.ints(mostVectors);
    this.weight = arena.floats(mostVectors);
    this.entryStart = arena.ints(mostVectors + 1);
    this.index = arena.ints(capacity);
    this.value = arena.floats(capacity);
    this.firstVector = new Int32Array(count + 1);
    const [degree, head] = [new Int32Array(order), new Int32Array(order).fill(-1)];
    const scratch = { degree, head, next: new Int32Array(stack.value.length) };
    for (let k = 0; k < count; k++) {
      this.coverEntries(stack, k, scratch);
      for (let t = termStart[k]; t < termStart[k + 1]; t++) {
        for (let e = vectorStart[t]; e < vectorStart[t + 1]; e++) this.push(vectorIndex[e], vectorValue[e]);
        if (vectorStart[t + 1] > vectorStart[t]) this.close(termWeight[t], 0);
      }
      this.firstVector[k + 1] = this.vectors;
    }
  }

  /** Gives each entry to whichever of its row and column has more entries. */
  private coverEntries(stack: MatrixStack, k: number, { degree, head, next }: Scratch): void {
    const { entryStart, row, column } = stack;
    const from = entryStart[k];
    const to = entryStart[k + 1];
    for (let e = from; e < to; e++) {
      degree[row[e]]++;
      if (row[e] !== column[e]) degree[column[e]]++;
    }
    for (let e = to - 1; e >= from; e--) {
      const hub = degree[row[e]] > degree[column[e]] ? row[e] : column[e];
      next[e] = head[hub];
      head[hub] = e;
    }
    for (let e = from; e < to; e++) {
      degree[row[e]] = degree[column[e]] = 0;
      const hub = head[row[e]] === e ? row[e] : column[e];
      if (head[hub] !== e) continue;
      head[hub] = -1;
      this.addHub(stack, hub, e, next);
    }
  }

  /** The pieces for one row, with the entries that are linked from `first`. */
  private addHub({ row, column, value }: MatrixStack, hub: number, first: number, next: Int32Array): void {
    this.push(hub, 1);
    if (next[first] < 0 && row[first] === column[first]) return this.close(value[first], 0);
    this.close(1, 1);
    for (let e = first; e >= 0; e = next[e])
      this.push(row[e] + column[e] - hub, row[e] === column[e] ? value[e] / 2 : value[e]);
    this.close(1, -1);
  }

  private push(index: number, value: number): void {
    this.index[this.filled] = index;
    this.value[this.filled++] = value;
  }

  private close(weight: number, partnerOffset: number): void {
    this.partner[this.vectors] = this.vectors + partnerOffset;
    this.weight[this.vectors] = weight;
    this.entryStart[++this.vectors] = this.filled;
  }
}
