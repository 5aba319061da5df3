// Finds constraints that others imply. A constraint with a place of its own is independent of the rest, and peeling
// those off leaves few or none. Among what is left, a tiny pivot of AAᵀ gives a combination, which is then checked.
import type { Work } from '../../base/work.js';
import { accumulate, identityPermutation } from '../../linalg/sparse/pattern.js';
import { largestMagnitude } from '../../linalg/vectors.js';
import type { Workspace } from '../../linalg/workspace.js';
import { type MatrixStack, StackBuilder } from '../matrix-stack.js';
import type { Program } from '../program.js';
import { innerProduct } from '../residuals.js';
import { createSchur } from '../schur/schur-matrix.js';
import { densePlan, planSchur, planSplitSchur, type SchurPlan } from '../schur/schur-plan.js';
import { VectorAssembly } from '../schur/vector-assembly.js';
import { addVectorCombination, withoutDense } from '../stack-operations.js';
import { type Reduction, unchanged } from './reduction.js';
import { combineRows } from './row-combinations.js';

/** The rows have length one. The shift keeps the pivots of dependent rows positive. */
const SHIFT = 1e-14;
const SUSPECT_ROOT = 1e-5;
const DEPENDENT = 1e-10;
/** The search may cost this many factorisations of the method's own, or this many flops. */
const BUDGET = { factorisations: 3, flops: 1e9 };
/** A dense factorisation of this cost is done before a sparse one has been planned. */
const ORDERING_FLOPS = 1e8;
/** A block with at most this many places for each entry numbers them in a table, and a sparser one in a map. */
const TABLE_SHARE = 64;

/** Gives each distinct place of a stack the next number from `first` on. Returns each entry's, and the next free. */
function numberPlaces({ order, row, column }: MatrixStack, first: number): [Int32Array, number] {
  const numbers = new Int32Array(row.length);
  const table = order ** 2 <= TABLE_SHARE * row.length ? new Int32Array(order ** 2).fill(-1) : undefined;
  const map = new Map<number, number>();
  let next = first;
  for (let e = 0; e < row.length; e++) {
    const place = (row[e] - column[e]) * order + column[e];
    const known = table ? table[place] : (map.get(place) ?? -1);
    numbers[e] = known < 0 ? next++ : known;
    if (table) table[place] = numbers[e];
    else if (known < 0) map.set(place, numbers[e]);
  }
  return [numbers, next];
}

/** All constraints as vectors over the places that occur. Those with rank-one terms are left empty, and not listed. */
function flatten({ blocks, rhs }: Program): { flat: MatrixStack; listed: Uint8Array } {
  const stacks = blocks.map(({ constraints }) => withoutDense(constraints));
  const listed = new Uint8Array(rhs.length).fill(1);
  const entryStart = new Int32Array(rhs.length + 1);
  for (const { count, owner, termStart, entryStart: from } of stacks) {
    for (let k = 0; k < count; k++) {
      if (termStart[k + 1] > termStart[k]) listed[owner[k]] = 0;
      entryStart[owner[k] + 1] += from[k + 1] - from[k];
    }
  }
  for (let i = 0; i < rhs.length; i++) entryStart[i + 1] *= listed[i];
  const next = accumulate(entryStart).slice();
  const [row, value] = [new Int32Array(next[rhs.length]), new Float64Array(next[rhs.length])];
  let order = 0;
  for (const stack of stacks) {
    const [numbers, end] = numberPlaces(stack, order);
    order = end;
    for (let k = 0; k < stack.count; k++) {
      const i = stack.owner[k];
      for (let e = stack.entryStart[k]; listed[i] && e < stack.entryStart[k + 1]; e++) {
        row[next[i]] = numbers[e];
        value[next[i]++] = stack.value[e];
      }
    }
  }
  return { flat: vectorStack(order, entryStart, row, value), listed };
}

/** One vector for each constraint, in turn. */
function vectorStack(
  order: number,
  entryStart: Int32Array,
  row: Int32Array,
  value: Float64Array,
): MatrixStack {
  const count = entryStart.length - 1;
  const lists = { owner: identityPermutation(count), entryStart, termStart: new Int32Array(count + 1) };
  return { ...new StackBuilder(order).build(), ...lists, count, row, column: row, value };
}

/** The listed constraints that remain when those with a place of their own are taken away, again and again. */
function core({ order, count, entryStart, row }: MatrixStack, listed: Uint8Array): number[] {
  // Where a place has one use, the exclusive or of its users is that user.
  const [uses, users] = [new Int32Array(order), new Int32Array(order)];
  for (let k = 0; k < count; k++) {
    for (let e = entryStart[k]; e < entryStart[k + 1]; e++) {
      uses[row[e]]++;
      users[row[e]] ^= k;
    }
  }
  const remains = listed.slice();
  const lonely: number[] = [];
  for (let place = 0; place < order; place++) if (uses[place] === 1) lonely.push(place);
  for (const place of lonely) {
    if (uses[place] === 0) continue;
    const k = users[place];
    remains[k] = 0;
    for (let e = entryStart[k]; e < entryStart[k + 1]; e++) {
      users[row[e]] ^= k;
      if (--uses[row[e]] === 1) lonely.push(row[e]);
    }
  }
  return Array.from(remains.keys()).filter((k) => remains[k]);
}

/** Some constraints as a linear program of their own, each scaled to length one. */
function subprogram(flat: MatrixStack, constraints: readonly number[], rhs: Float64Array): Program {
  const { order: size, entryStart, row, value } = flat;
  const start = new Int32Array(constraints.length + 1);
  constraints.forEach((k, i) => (start[i + 1] = start[i] + entryStart[k + 1] - entryStart[k]));
  const [places, values] = [new Int32Array(start.at(-1)!), new Float64Array(start.at(-1)!)];
  const scaledRhs = Float64Array.from(constraints, (k, i) => {
    const own = value.subarray(entryStart[k], entryStart[k + 1]);
    const norm = Math.sqrt(innerProduct(own, own)) || 1;
    places.set(row.subarray(entryStart[k], entryStart[k + 1]), start[i]);
    for (let e = 0; e < own.length; e++) values[start[i] + e] = own[e] / norm;
    return rhs[k] / norm;
  });
  const objective = new StackBuilder(size).begin().build();
  return {
    blocks: [{ kind: 'nonnegative', size, objective, constraints: vectorStack(size, start, places, values) }],
    rhs: scaledRhs,
    offset: 0,
  };
}

/** The rows that earlier ones imply, right side included. One that contradicts them stays, for the method to prove it. */
function* impliedRows(workspace: Workspace, program: Program, plan: SchurPlan): Work<number[]> {
  const {
    blocks: [{ size, constraints }],
    rhs,
  } = program;
  const arena = workspace.arena();
  try {
    const gram = createSchur(workspace, arena, plan);
    new VectorAssembly(arena, constraints).addTo(gram, new Float64Array(size).fill(1));
    gram.finish();
    gram.diagonal.forEach((entry, i) => (gram.diagonal[i] = entry || SHIFT));
    if (!(yield* gram.factor(SHIFT))) return [];
    const { rows, roots } = gram.pivots();
    const [weights, sum, implied] = [arena.floats(rhs.length), new Float64Array(size), [] as number[]];
    const rhsSize = largestMagnitude(rhs);
    for (let j = 0; j < roots.length; j++) {
      if (roots[j] > SUSPECT_ROOT) continue;
      weights.fill(0)[j] = roots[j];
      gram.backward(weights);
      addVectorCombination(constraints, weights, sum.fill(0));
      if (largestMagnitude(sum) <= DEPENDENT && Math.abs(innerProduct(weights, rhs)) <= DEPENDENT * rhsSize)
        implied.push(rows[j]);
      yield;
    }
    return implied;
  } finally {
    arena.release();
  }
}

export function* dropDependentRows(workspace: Workspace, program: Program): Work<Reduction> {
  const { flat, listed } = flatten(program);
  const matrices = core(flat, listed);
  if (matrices.length === 0) return unchanged(program);
  const rest = subprogram(flat, matrices, program.rhs);
  const budget = Math.max(BUDGET.flops, BUDGET.factorisations * planSplitSchur(program).flops);
  const plan =
    densePlan(matrices.length).flops <= ORDERING_FLOPS ? densePlan(matrices.length) : planSchur(rest);
  if (plan.flops > budget) return unchanged(program);
  const dropped = new Set((yield* impliedRows(workspace, rest, plan)).map((i) => matrices[i]));
  if (dropped.size === 0) return unchanged(program);
  const kept = Array.from(program.rhs.keys()).filter((i) => !dropped.has(i));
  return combineRows(
    program,
    kept.map((i) => new Map([[i, 1]])),
  );
}
