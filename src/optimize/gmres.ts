import type { Work } from '../base/work.js';
import type { Arena } from '../kernels/heap.js';
import type { Operator } from '../linalg/lanczos.js';
import type { Vectors } from '../linalg/vectors.js';
import type { Workspace } from '../linalg/workspace.js';
import type { KrylovOptions, KrylovResult } from './symmetric-qmr.js';

/** A product with less than this share outside the span of the earlier ones brings only rounding errors. */
const LEAST_NOVELTY = 1e-15;

/** min ‖βe₁ − Hp‖ for a Hessenberg matrix that grows by columns, kept triangular by Givens rotations. */
class HessenbergProblem {
  private readonly columns: Float64Array[] = [];
  private readonly rotations: { readonly cosine: number; readonly sine: number }[] = [];
  private readonly rhs: number[];

  constructor(beta: number) {
    this.rhs = [beta];
  }

  get residual(): number {
    return Math.abs(this.rhs[this.columns.length]);
  }

  /** False, and nothing is added, if the column depends on the earlier ones. */
  add(column: Float64Array): boolean {
    const { rhs } = this;
    const last = this.columns.length;
    let square = 0;
    this.rotations.forEach(({ cosine, sine }, i) => {
      const upper = cosine * column[i] + sine * column[i + 1];
      column[i + 1] = cosine * column[i + 1] - sine * column[i];
      column[i] = upper;
      square += upper * upper;
    });
    const pivot = Math.hypot(column[last], column[last + 1]);
    if (!(pivot > LEAST_NOVELTY * Math.sqrt(square) && pivot < Infinity)) return false;
    const [cosine, sine] = [column[last] / pivot, column[last + 1] / pivot];
    column[last] = pivot;
    rhs.push(-sine * rhs[last]);
    rhs[last] *= cosine;
    this.rotations.push({ cosine, sine });
    this.columns.push(column);
    return true;
  }

  solve(): number[] {
    const solution = this.rhs.slice(0, -1);
    for (let j = solution.length - 1; j >= 0; j--) {
      const column = this.columns[j];
      solution[j] /= column[j];
      for (let i = 0; i < j; i++) solution[i] -= solution[j] * column[i];
    }
    return solution;
  }
}

/** Modified Gram-Schmidt. Makes the vector a unit one, and returns its coordinates in the longer basis. */
function orthonormalize(vectors: Vectors, basis: readonly Float64Array[], next: Float64Array): Float64Array {
  const column = new Float64Array(basis.length + 1);
  for (let i = 0; i < basis.length; i++) {
    column[i] = vectors.dot(next, basis[i]);
    vectors.add(next, -column[i], basis[i]);
  }
  column[basis.length] = vectors.norm(next);
  vectors.scale(next, 1 / (column[basis.length] || 1));
  return column;
}

function imageOf(arena: Arena, operator: Operator, vector: Float64Array): Float64Array {
  const image = arena.floats(vector.length);
  operator(vector, image);
  return image;
}

/**
 * Solves Ax = b from x = 0 by GMRES (Saad and Schultz, 1986), preconditioned on the right and without restarts. Neither
 * matrix need be symmetric. Each step keeps two vectors: x is made of the very ones that were multiplied (Saad, 1993),
 * so that the preconditioner's rounding errors do no harm. x is in the heap.
 */
export function* gmres(
  workspace: Workspace,
  apply: Operator,
  b: Float64Array,
  x: Float64Array,
  { tolerance, maxSteps, precondition }: Omit<KrylovOptions, 'norm'>,
): Work<KrylovResult> {
  const { vectors } = workspace;
  const arena = workspace.arena();
  try {
    const basis = [arena.copy(b)];
    const directions: Float64Array[] = [];
    const [size] = orthonormalize(vectors, [], basis[0]);
    const problem = new HessenbergProblem(size);
    const isConverged = (): boolean => problem.residual <= tolerance * size;
    while (!isConverged() && directions.length < maxSteps) {
      const last = basis[directions.length];
      const direction = precondition ? imageOf(arena, precondition, last) : last;
      const next = imageOf(arena, apply, direction);
      if (!problem.add(orthonormalize(vectors, basis, next))) break;
      basis.push(next);
      directions.push(direction);
      yield;
    }
    x.fill(0);
    problem.solve().forEach((share, j) => vectors.add(x, share, directions[j]));
    const steps = directions.length;
    const ending = isConverged() ? 'converged' : steps < maxSteps ? 'breakdown' : 'steps';
    return { ending, steps, residual: problem.residual / (size || 1) };
  } finally {
    arena.release();
  }
}
