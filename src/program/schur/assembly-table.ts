import type { Arena } from '../../kernels/heap.js';
import type { Kernels } from '../../kernels/kernels.js';
import { identityPermutation, sortByKey } from '../../linalg/sparse/pattern.js';
import { EntryLists } from '../entry-lists.js';
import type { MatrixStack } from '../matrix-stack.js';
import { RankOneForm } from './rank-one-form.js';

/** Zero for a matrix that is one diagonal entry, and otherwise a coarse measure of its size. */
function heavinessOf({ count, entryStart, termStart, vectorStart, row, column }: MatrixStack): Int32Array {
  const heaviness = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    const entries = entryStart[k + 1] - entryStart[k];
    const support = vectorStart[termStart[k + 1]] - vectorStart[termStart[k]];
    const isDiagonal =
      entries === 1 && termStart[k] === termStart[k + 1] && row[entryStart[k]] === column[entryStart[k]];
    heaviness[k] = isDiagonal ? 0 : 1 + Math.log2(1 + entries + 4 * support) / 2;
  }
  return heaviness;
}

interface Places {
  /** How many distinct places the first so many lists have. */
  readonly counts: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly ofEntry: Int32Array;
}

/** Numbers the places of a matrix of the given order, as the lists come to them. */
function numberPlaces(arena: Arena, order: number, { start, first, second }: EntryLists): Places {
  const most = Math.min(first.length, (order * (order + 1)) / 2);
  const [counts, rows, columns, ofEntry] = [start.length, most, most, first.length].map((n) => arena.ints(n));
  // Diagonal by diagonal, so that banded data touch few pages of it.
  const known = new Int32Array(order * order);
  for (let k = 1, e = 0, count = 0; k < start.length; k++) {
    for (; e < start[k]; e++) {
      const key = (first[e] - second[e]) * order + second[e];
      if (known[key] === 0) {
        rows[count] = first[e];
        columns[count] = second[e];
        known[key] = ++count;
      }
      ofEntry[e] = known[key] - 1;
    }
    counts[k] = count;
  }
  return { counts, rows, columns, ofEntry };
}

/** A semidefinite block's matrices, lightest first, and all that the kernels of Schur assembly need to know of them. */
export class AssemblyTable {
  /** Where the kernels find it. */
  readonly address: number;
  /** The matrix at each position. */
  readonly order: Int32Array;
  readonly lists: EntryLists;
  /** The number of rank-one pieces at each position. */
  readonly ranks: Int32Array;
  /** How many distinct places the matrices before each position have entries in. */
  readonly places: Int32Array;
  /** The positions of the matrices that have rank-one terms. */
  readonly withTerms: number[] = [];
  /**
   * How many matrices at the start are one diagonal entry each. Between those, M is the entrywise product of P and Q
   * (Benson, Ye and Zhang, 2000, §3).
   */
  readonly diagonals: number = 0;

  /** The stack has no dense parts. */
  constructor(kernels: Kernels, arena: Arena, stack: MatrixStack) {
    const { count, termStart } = stack;
    const form = new RankOneForm(arena, stack);
    const heaviness = heavinessOf(stack);
    this.order = sortByKey(identityPermutation(count), heaviness);
    this.lists = new EntryLists(kernels, arena, stack, this.order);
    this.ranks = new Int32Array(count);
    const vectors = arena.ints(2 * count);
    for (let position = 0; position < count; position++) {
      const k = this.order[position];
      vectors[2 * position] = form.firstVector[k];
      vectors[2 * position + 1] = this.ranks[position] = form.firstVector[k + 1] - form.firstVector[k];
      if (heaviness[k] === 0) this.diagonals++;
      if (termStart[k + 1] > termStart[k]) this.withTerms.push(position);
    }
    const { start, first, second, weight, owners } = this.lists;
    const { counts, rows, columns, ofEntry } = numberPlaces(arena, stack.order, this.lists);
    this.places = counts;
    const fields = [
      ...[start, first, second, weight, owners, vectors],
      ...[form.partner, form.weight, form.entryStart, form.index, form.value],
      ...[counts, rows, columns, ofEntry],
    ];
    const words = Int32Array.of(stack.order, this.diagonals, ...fields.map(({ byteOffset }) => byteOffset));
    this.address = arena.copy(words).byteOffset;
  }
}
