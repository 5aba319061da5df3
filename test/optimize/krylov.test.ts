import fc from 'fast-check';
import { Matrix as Oracle, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { finish } from '../../src/base/work.js';
import { conjugateGradients } from '../../src/optimize/conjugate-gradients.js';
import { conjugateResiduals, symmetricQmr } from '../../src/optimize/symmetric-qmr.js';
import { distance, randomOracle, testWorkspace } from '../support/workspace.js';

const workspace = await testWorkspace();
const operator = (matrix) => (x, out) => out.set(matrix.mmul(Oracle.columnVector([...x])).to1DArray());
const seeds = fc.integer({ min: 1, max: 1e6 });

function run(solver, matrix, b, options) {
  return workspace.scratch((arena) => {
    const x = arena.floats(b.rows).fill(7);
    const right = Float64Array.from(b.to1DArray());
    const result = finish(solver(workspace, operator(matrix), right, x, { maxSteps: 200, ...options }));
    return { ...result, x: Oracle.columnVector([...x]) };
  });
}

/** A symmetric matrix with a dominant diagonal, of which the last `negative` entries are negative. */
function system(seed, order, negative) {
  const random = new Random(seed);
  const half = randomOracle(random, order);
  const diagonal = Array.from({ length: order }, (_, i) => (i < order - negative ? 1 : -1) * (order + 3 * i));
  return {
    matrix: Oracle.add(half, half.transpose()).div(2).add(Oracle.diag(diagonal)),
    inverse: Oracle.diag(diagonal.map((entry) => 1 / entry)),
    b: randomOracle(random, order, 1),
  };
}

describe('Krylov solvers', () => {
  it.each([
    ['conjugate gradients', conjugateGradients, 0],
    ['conjugate residuals', conjugateResiduals, 0],
    ['symmetric QMR', symmetricQmr, 5],
  ])('%s agree with elimination, and report the true residual', (_, solver, negative) => {
    const property = fc.property(seeds, fc.boolean(), (seed, isPreconditioned) => {
      const { matrix, inverse, b } = system(seed, 12, negative);
      const precondition = isPreconditioned ? operator(inverse) : undefined;
      const full = run(solver, matrix, b, { tolerance: 1e-12, precondition });
      expect(full.ending).toBe('converged');
      expect(distance(full.x, solve(matrix, b))).toBeLessThan(1e-11);
      const cut = run(solver, matrix, b, { tolerance: 0, maxSteps: 3, precondition });
      expect(cut).toMatchObject({ ending: 'steps', steps: 3 });
      expect(cut.residual).toBeCloseTo(matrix.mmul(cut.x).sub(b).norm() / b.norm(), 10);
    });
    fc.assert(property, { numRuns: 10 });
  });

  it.each([
    ['conjugate residuals', conjugateResiduals, 0, true],
    ['symmetric QMR without a preconditioner', symmetricQmr, 4, false],
  ])('%s have the least residual of the Krylov space', (_, solver, negative, isPreconditioned) => {
    const { matrix, b, ...rest } = system(3, 10, negative);
    const inverse = isPreconditioned ? rest.inverse : Oracle.eye(10);
    const basis = new Oracle(10, 3);
    for (let j = 0, v = inverse.mmul(b); j < 3; j++, v = inverse.mmul(matrix.mmul(v))) basis.setColumn(j, v);
    const root = Oracle.sqrt(inverse);
    const best = basis.mmul(solve(root.mmul(matrix).mmul(basis), root.mmul(b)));
    const { x } = run(solver, matrix, b, { tolerance: 0, maxSteps: 3, precondition: operator(inverse) });
    expect(distance(x, best)).toBeLessThan(1e-10);
  });

  it("measure in the caller's norm", () => {
    const { matrix, b } = system(5, 12, 4);
    const norm = (v) => Math.hypot(...v.map((entry, i) => entry * 3 ** i));
    const { x, residual } = run(symmetricQmr, matrix, b, { tolerance: 1e-3, norm });
    expect(residual).toBeLessThan(1e-3);
    expect(norm(matrix.mmul(x).sub(b).to1DArray()) / norm(b.to1DArray())).toBeCloseTo(residual, 10);
  });

  it('stop at a zero right side, an exact step and a breakdown', () => {
    const solveFor = (...b) =>
      run(symmetricQmr, Oracle.diag([1, -1]), Oracle.columnVector(b), { tolerance: 0 });
    expect(solveFor(0, 0)).toMatchObject({ ending: 'converged', steps: 0 });
    expect(solveFor(0, 2).x.to1DArray()).toEqual([0, -2]);
    expect(solveFor(1, 1)).toMatchObject({ ending: 'breakdown', residual: 1 });
  });
});
