// A row of a semidefinite block in which no data matrix has an entry off the diagonal is a nonnegative variable in
// disguise (Tütüncü, Toh and Todd, 2003).
import type { Arena } from '../../kernels/heap.js';
import { Matrix } from '../../linalg/dense/matrix.js';
import { type Block, isKronecker, type PrimalBlock, type Program } from '../program.js';
import { withoutDense } from '../stack-operations.js';
import { type Reduction, unchanged } from './reduction.js';
import { expandPrimal, positionsOf, restrictBlock } from './restriction.js';

interface Parts {
  readonly coupled: Int32Array;
  readonly isolated: Int32Array;
  /** What is left of the matrix, if anything, and then the diagonal part. */
  readonly blocks: Block[];
}

function partsOf(block: Block): Parts | undefined {
  if (block.kind !== 'semidefinite' || isKronecker(block)) return undefined;
  const isCoupled = new Uint8Array(block.size);
  for (const { row, column, vectorIndex } of [block.objective, block.constraints].map(withoutDense)) {
    for (let e = 0; e < row.length; e++)
      if (row[e] !== column[e]) isCoupled[row[e]] = isCoupled[column[e]] = 1;
    for (const i of vectorIndex) isCoupled[i] = 1;
  }
  if (!isCoupled.includes(0)) return undefined;
  const [isolated, coupled] = [0, 1].map((mark) => positionsOf(block.size, (i) => isCoupled[i] === mark));
  const blocks = [restrictBlock(block, coupled), restrictBlock({ ...block, kind: 'nonnegative' }, isolated)];
  return { coupled, isolated, blocks: blocks.filter(({ size }) => size > 0) };
}

/** For a method that gives semidefinite blocks as full matrices. */
export function separateDiagonals(program: Program): Reduction {
  const parts = program.blocks.map(partsOf);
  if (!parts.some(Boolean)) return unchanged(program);
  const restorePrimal = (primal: readonly PrimalBlock[], arena: Arena): PrimalBlock[] => {
    let next = 0;
    return program.blocks.map((block, b) => {
      if (!parts[b]) return primal[next++];
      const { coupled, isolated, blocks } = parts[b];
      const rest: PrimalBlock =
        blocks.length > 1 ? primal[next++] : { form: 'matrix', matrix: Matrix.zeros(arena, 0) };
      const x = expandPrimal(arena, block, coupled, rest);
      const diagonal = primal[next++];
      if (x.form !== 'matrix' || diagonal.form !== 'vector') return x;
      isolated.forEach((at, i) => at >= 0 && x.matrix.set(i, i, diagonal.vector[at]));
      return x;
    });
  };
  return {
    program: { ...program, blocks: program.blocks.flatMap((block, b) => parts[b]?.blocks ?? block) },
    objectiveScale: 1,
    restore: ({ dual, primal }, arena) => ({ dual, primal: primal && restorePrimal(primal, arena) }),
  };
}
