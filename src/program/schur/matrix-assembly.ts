// A semidefinite block's share of the Schur matrix, Mᵢⱼ = Aⱼ•(P Aᵢ Q), by the techniques of Benson and Ye (2005,
// §3). With Aᵢ as rank-one pieces, the symmetric part of P Aᵢ Q is LRᵀ for two thin matrices. M1 forms that product
// and M2 reads its entries from the factors; each row takes the cheapest of those, and of M2 on eight rows at once.
import type { Work } from '../../base/work.js';
import type { Arena } from '../../kernels/heap.js';
import type { Kernels } from '../../kernels/kernels.js';
import { Matrix } from '../../linalg/dense/matrix.js';
import { largestMagnitude } from '../../linalg/vectors.js';
import type { Workspace } from '../../linalg/workspace.js';
import type { MatrixStack } from '../matrix-stack.js';
import { withoutDense } from '../stack-operations.js';
import { AssemblyTable } from './assembly-table.js';
import { DenseSchur, type SchurMatrix } from './schur-matrix.js';

/** The cost of a dense product's multiply-add, and of calling it, in multiply-adds on scattered entries. */
const DENSE_COST = 0.15;
const CALL_COST = 400;
/** The same for a multiply-add in a strip of rows. */
const STRIP_COST = 0.25;
const STRIP = 8;
/** Strips take memory in proportion to their rank. */
const MOST_STRIP_RANK = 64;
const COST_PER_PAUSE = 2e7;

/** Consecutive rows that take one technique, with no pause among them. The last two need a dense Schur matrix. */
interface Stretch {
  readonly technique: 'M1' | 'M2' | 'plain M2' | 'strips';
  readonly from: number;
  to: number;
  cost: number;
}

/** What one thread computes a row in. */
interface Buffers {
  readonly left: Matrix;
  readonly right: Matrix;
  readonly products: Float64Array;
  strips?: Float64Array;
}

/** One assembly. Buffers are made when they are first needed. */
interface Pass {
  readonly arena: Arena;
  readonly schur: SchurMatrix;
  readonly p: Matrix;
  readonly q: Matrix;
  readonly scale: number;
  /** 2 if P and Q differ, since the symmetric part then has twice the rank. */
  readonly halves: number;
  readonly buffersFor: (part: number) => Buffers;
  readonly square: () => Matrix;
}

export class MatrixAssembly {
  private readonly stack: MatrixStack;
  private readonly table: AssemblyTable;
  private readonly largestRank: number;
  private plan: { readonly key: string; readonly stretches: readonly Stretch[] } | undefined;

  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    constraints: MatrixStack,
  ) {
    this.stack = withoutDense(constraints);
    this.table = new AssemblyTable(workspace.kernels, arena, this.stack);
    this.largestRank = largestMagnitude(this.table.ranks);
  }

  /** Adds scale·Aⱼ•(P Aᵢ Q) to each entry (i, j). P and Q are new square symmetric matrices, and may be the same. */
  *addTo(schur: SchurMatrix, p: Matrix, q: Matrix = p, scale = 1): Work<void> {
    const arena = this.workspace.arena();
    try {
      const { count } = this.stack;
      const halves = p === q ? 1 : 2;
      const columns = halves * this.largestRank;
      const buffers: Buffers[] = [];
      const buffersFor = (part: number): Buffers =>
        (buffers[part] ??= {
          left: Matrix.zeros(arena, p.rows, columns),
          right: Matrix.zeros(arena, p.rows, columns),
          products: arena.floats(count),
        });
      let square: Matrix | undefined;
      const pass: Pass = {
        arena,
        schur,
        p,
        q,
        scale,
        halves,
        buffersFor,
        square: () => (square ??= Matrix.zeros(arena, p.rows)),
      };
      let spent = 0;
      for (const stretch of this.stretches(halves, schur instanceof DenseSchur)) {
        const { technique, from, to } = stretch;
        if (technique === 'plain M2' || technique === 'strips') this.addPlainRows(pass, stretch);
        else for (let position = from; position < to; position++) this.addRow(pass, position, technique);
        if ((spent += stretch.cost) < COST_PER_PAUSE) continue;
        spent = 0;
        yield;
      }
      yield;
    } finally {
      arena.release();
    }
  }

  private stretches(halves: number, isDense: boolean): readonly Stretch[] {
    const key = `${halves} ${isDense}`;
    if (this.plan?.key !== key) this.plan = { key, stretches: this.planRows(halves, isDense) };
    return this.plan.stretches;
  }

  /** Each row is computed against itself and those before it. */
  private planRows(halves: number, isDense: boolean): Stretch[] {
    const { count, order, vectorValue } = this.stack;
    const { ranks, places, diagonals, withTerms, lists } = this.table;
    const plainEnd = isDense ? (withTerms[0] ?? count) : 0;
    const stretches: Stretch[] = [];
    let last: Stretch | undefined;
    for (let position = 0; position < count; position++) {
      const rank = halves * ranks[position];
      const entries = lists.start[position + 1];
      const byM1 = DENSE_COST * 0.5 * order * order * (rank + 3) + CALL_COST + entries + order * rank;
      const byM2 = position < diagonals ? entries : (entries + order) * rank;
      const fitsStrip = position < plainEnd && rank <= MOST_STRIP_RANK;
      const byStrip = fitsStrip
        ? STRIP_COST * (places[position + 1] * rank + entries) + order * rank
        : Infinity;
      let technique: Stretch['technique'] = position < plainEnd ? 'plain M2' : 'M2';
      if (position >= diagonals && byM1 < byM2) technique = 'M1';
      if (position >= diagonals && byStrip < Math.min(byM1, byM2)) technique = 'strips';
      if (last?.technique !== technique || last.cost > COST_PER_PAUSE)
        stretches.push((last = { technique, from: position, to: position, cost: 0 }));
      last.to++;
      last.cost += Math.min(byM1, byM2, byStrip) + (position < plainEnd ? 0 : 2 * rank * vectorValue.length);
    }
    return stretches;
  }

  /** Rows that meet no rank-one term go straight into a dense Schur matrix, dealt out among the threads. */
  private addPlainRows(pass: Pass, { technique, from, to, cost }: Stretch): void {
    const { schur, p, q, scale, buffersFor } = pass;
    const { pool } = this.workspace;
    const { rows, address } = (schur as DenseSchur).matrix;
    const parts = pool.parts(cost);
    const width = technique === 'strips' ? STRIP : 1;
    const calls = Array.from({ length: parts }, (_, part): Parameters<Kernels['addFactorRows']> => {
      const buffers = buffersFor(part);
      const scratch = technique === 'strips' ? (buffers.strips ??= this.newStrips(pass)) : buffers.products;
      // prettier-ignore
      return [
        this.table.address, from + width * part, to, width * parts, p.address, q.address,
        buffers.left.address, buffers.right.address, scratch.byteOffset, scale, rows, address,
      ];
    });
    pool.run(technique === 'strips' ? 'addStripRows' : 'addFactorRows', calls, cost);
  }

  private newStrips({ arena, halves }: Pass): Float64Array {
    const { order, count } = this.stack;
    const rank = Math.min(MOST_STRIP_RANK, halves * this.largestRank);
    return arena.floats(STRIP * (2 * order * rank + this.table.places[count] + count));
  }

  private addRow(pass: Pass, position: number, technique: 'M1' | 'M2'): void {
    const { schur, p, q, scale, halves, buffersFor, square } = pass;
    const { kernels, dense } = this.workspace;
    const { address, ranks, lists } = this.table;
    const buffers = buffersFor(0);
    const { left, right, products } = buffers;
    const { rows } = p;
    const rank = halves * ranks[position];
    const row = [address, position, p.address, q.address, left.address, right.address] as const;
    if (technique === 'M2') {
      kernels.factorRow(...row, products.byteOffset);
    } else {
      kernels.expandMatrix(...row);
      dense.multiply(square(), left.block(0, 0, rows, rank), right.block(0, 0, rows, rank).transpose, {
        lower: true,
      });
      lists.products(position + 1, square(), products);
    }
    this.addTermProducts(position, rank, buffers);
    schur.addToRow(lists.owners[position], position + 1, lists.owners.byteOffset, products.byteOffset, scale);
  }

  /** For a term aaᵀ, the product with LRᵀ is (Lᵀa)·(Rᵀa). */
  private addTermProducts(last: number, rank: number, buffers: Buffers): void {
    const [{ data: left, rows }, { data: right }] = [buffers.left, buffers.right];
    const { termStart, termWeight, vectorStart, vectorIndex, vectorValue } = this.stack;
    const { order, withTerms } = this.table;
    for (const position of withTerms) {
      if (position > last) break;
      for (let t = termStart[order[position]]; t < termStart[order[position] + 1]; t++) {
        for (let top = 0; top < rank * rows; top += rows) {
          let alongLeft = 0;
          let alongRight = 0;
          for (let e = vectorStart[t]; e < vectorStart[t + 1]; e++) {
            alongLeft += vectorValue[e] * left[top + vectorIndex[e]];
            alongRight += vectorValue[e] * right[top + vectorIndex[e]];
          }
          buffers.products[position] += termWeight[t] * alongLeft * alongRight;
        }
      }
    }
  }
}
