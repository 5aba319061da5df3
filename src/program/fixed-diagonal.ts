import { isKronecker, type Program } from './program.js';

/** A program whose constraints fix the diagonal of one semidefinite block, and do nothing else. */
export interface FixedDiagonal {
  /** The value of each diagonal entry of X, positive. */
  readonly diagonal: Float64Array;
  /** Entry i is fixed by constraint[i], whose matrix is coefficient[i]·eᵢeᵢᵀ. */
  readonly constraint: Int32Array;
  readonly coefficient: Float64Array;
}

function detect({ blocks, rhs }: Program): FixedDiagonal | undefined {
  const [{ kind, size, constraints }] = blocks;
  if (blocks.length !== 1 || kind !== 'semidefinite' || isKronecker(blocks[0])) return undefined;
  const { count, owner, entryStart, row, column, value } = constraints;
  const onlyEntries = constraints.termWeight.length === 0 && constraints.dense.size === 0;
  if (!onlyEntries || rhs.length !== size || count !== size || row.length !== size) return undefined;

  const diagonal = new Float64Array(size);
  const constraint = new Int32Array(size);
  const coefficient = new Float64Array(size);
  for (let k = 0; k < size; k++) {
    const i = row[k];
    if (entryStart[k] !== k || column[k] !== i || diagonal[i] !== 0) return undefined;
    diagonal[i] = rhs[owner[k]] / value[k];
    constraint[i] = owner[k];
    coefficient[i] = value[k];
    if (!(diagonal[i] > 0 && diagonal[i] < Infinity)) return undefined;
  }
  return { diagonal, constraint, coefficient };
}

const detected = new WeakMap<Program, FixedDiagonal | undefined>();

/** The program's fixed diagonal, or undefined if its constraints say anything else. */
export function fixedDiagonal(program: Program): FixedDiagonal | undefined {
  if (!detected.has(program)) detected.set(program, detect(program));
  return detected.get(program);
}
