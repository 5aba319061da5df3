import { Random } from '../base/random.js';
import type { MatrixStack } from './matrix-stack.js';
import type { Program } from './program.js';
import { addSquaredNorms } from './stack-operations.js';

const ROUNDING = 1e-12;

/** Probes the Gram matrix with a random combination of the constraints, each scaled to length one. */
function probe(stack: MatrixStack): boolean {
  const { order, count, owner, entryStart, row, column, value } = stack;
  const squares = new Float64Array(owner[count - 1] + 1);
  addSquaredNorms(stack, squares);
  const weights = new Random().fill(new Float64Array(count));
  const combination = new Float64Array(order * order);
  let isShared = false;
  for (let k = 0; k < count; k++) {
    const factor = weights[k] / Math.sqrt(squares[owner[k]]);
    for (let e = entryStart[k]; e < entryStart[k + 1]; e++) {
      isShared ||= combination[row[e] * order + column[e]] !== 0;
      combination[row[e] * order + column[e]] += factor * value[e];
    }
  }
  const comesBack = (weight: number, k: number): boolean => {
    let product = 0;
    for (let e = entryStart[k]; e < entryStart[k + 1]; e++)
      product += (row[e] === column[e] ? 1 : 2) * value[e] * combination[row[e] * order + column[e]];
    return Math.abs(product / Math.sqrt(squares[owner[k]]) - weight) <= ROUNDING;
  };
  return isShared && weights.every(comesBack);
}

const answers = new WeakMap<Program, boolean>();

/**
 * Whether the constraints are mutually orthogonal though they share entries, as do those that tie the entries of a
 * moment matrix together. Only one matrix that the constraints nearly fill is examined.
 */
export function hasOrthogonalTies(program: Program): boolean {
  const { blocks } = program;
  if (blocks.length !== 1 || blocks[0].kind !== 'semidefinite') return false;
  const { constraints } = blocks[0];
  const { order, value, termWeight, dense } = constraints;
  if (termWeight.length > 0 || dense.size > 0 || 4 * value.length < order * order) return false;
  if (!answers.has(program)) answers.set(program, probe(constraints));
  return answers.get(program)!;
}
