// A file lists a matrix such as the all-ones matrix entry by entry. Finding its few rank-one terms again makes
// every later product with it linear instead of quadratic in its order.
import { Matrix } from '../../linalg/dense/matrix.js';
import { type MatrixStack, StackBuilder, termVector } from '../matrix-stack.js';
import type { Program } from '../program.js';
import { withoutDense } from '../stack-operations.js';
import { type Reduction, unchanged } from './reduction.js';

const FEWEST_ENTRIES = 6;
const MAX_RANK = 16;
/** What may be left over, relative to the largest entry: a few rounding errors. */
const LEFTOVER = 4e-15;

interface Terms {
  readonly support: number[];
  readonly terms: { weight: number; values: Float64Array }[];
}

/** The rows that matrix k touches, if it is at least half full on them. `local` gets their new numbers. */
function denseSupport(stack: MatrixStack, k: number, local: Int32Array): number[] | undefined {
  const { entryStart, row, column } = stack;
  const count = entryStart[k + 1] - entryStart[k];
  if (count < FEWEST_ENTRIES) return undefined;
  const most = 2 * Math.sqrt(count);
  const support: number[] = [];
  for (let e = entryStart[k]; e < entryStart[k + 1] && support.length <= most; e++) {
    const i = row[e];
    const j = column[e];
    if (local[j] >= support.length || support[local[j]] !== j) local[j] = support.push(j) - 1;
    if (local[i] >= support.length || support[local[i]] !== i) local[i] = support.push(i) - 1;
  }
  return support.length <= most ? support : undefined;
}

/** Adds matrix k to the lower triangle of `rest`, and returns its largest entry. */
function spread(stack: MatrixStack, k: number, local: Int32Array, rest: Matrix): number {
  const { entryStart, row, column, value } = stack;
  const { data, rows } = rest;
  let largest = 0;
  for (let e = entryStart[k]; e < entryStart[k + 1]; e++) {
    const i = local[row[e]];
    const j = local[column[e]];
    data[Math.max(i, j) + Math.min(i, j) * rows] += value[e];
    largest = Math.max(largest, Math.abs(value[e]));
  }
  return largest;
}

/** Takes weight·vvᵀ from the lower triangle of `rest`, and returns the largest entry that is left. */
function subtractTerm({ data, rows }: Matrix, weight: number, v: Float64Array): number {
  let left = 0;
  for (let j = 0; j < rows; j++) {
    const factor = weight * v[j];
    for (let i = j; i < rows; i++) left = Math.max(left, Math.abs((data[i + j * rows] -= factor * v[i])));
  }
  return left;
}

/** Symmetric elimination with the largest diagonal entry as pivot, as long as the rank stays low. */
function factorEntries(stack: MatrixStack, k: number, local: Int32Array): Terms | undefined {
  const support = denseSupport(stack, k, local);
  if (!support) return undefined;
  const size = support.length;
  const rest = new Matrix(new Float64Array(size * size), size, size);
  const largest = spread(stack, k, local, rest);
  const terms: Terms['terms'] = [];
  while (terms.length < Math.min(MAX_RANK, Math.max(1, size / 4))) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (Math.abs(rest.get(i, i)) > Math.abs(rest.get(pivot, pivot))) pivot = i;
    const weight = rest.get(pivot, pivot);
    const values = Float64Array.from(
      support,
      (_, i) => rest.get(Math.max(i, pivot), Math.min(i, pivot)) / weight,
    );
    if (!values.every((entry) => Math.abs(entry) <= 4)) return undefined;
    terms.push({ weight, values });
    if (subtractTerm(rest, weight, values) <= LEFTOVER * largest) return { support, terms };
  }
  return undefined;
}

/** The same matrices, with those that are dense and of low rank as rank-one terms. */
export function factorStack(given: MatrixStack): MatrixStack {
  const stack = withoutDense(given);
  const local = new Int32Array(stack.order);
  const factored = new Map<number, Terms>();
  for (let k = 0; k < stack.count; k++) {
    const terms = factorEntries(stack, k, local);
    if (terms) factored.set(k, terms);
  }
  if (factored.size === 0) return stack;

  const builder = new StackBuilder(stack.order, stack.count);
  for (let k = 0; k < stack.count; k++) {
    builder.begin(stack.owner[k]);
    const found = factored.get(k);
    for (const { weight, values } of found?.terms ?? []) builder.term(weight, values, found?.support);
    for (let e = stack.entryStart[k]; !found && e < stack.entryStart[k + 1]; e++) {
      builder.entry(stack.row[e], stack.column[e], stack.value[e]);
    }
    for (let t = stack.termStart[k]; t < stack.termStart[k + 1]; t++) {
      const { indices, values } = termVector(stack, t);
      builder.term(stack.termWeight[t], values, indices);
    }
  }
  return builder.build();
}

export function factorLowRankData(program: Program): Reduction {
  const blocks = program.blocks.map((block) =>
    block.kind !== 'semidefinite'
      ? block
      : {
          ...block,
          objective: factorStack(block.objective),
          constraints: factorStack(block.constraints),
        },
  );
  return unchanged({ ...program, blocks });
}
