import fc from 'fast-check';
import { inverse, Matrix as Oracle } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { finish } from '../../src/base/work.js';
import { gmres } from '../../src/optimize/gmres.js';
import { randomOracle, testWorkspace } from '../support/workspace.js';

const workspace = await testWorkspace();
const times = (matrix: Oracle, x) => matrix.mmul(Oracle.columnVector(Array.from(x))).to1DArray();
const operatorOf = (matrix: Oracle) => (x, out) => out.set(times(matrix, x));

function run(matrix: Oracle, b: Float64Array, options = {}) {
  return workspace.scratch((arena) => {
    const x = arena.floats(b.length);
    const all = { tolerance: 1e-11, maxSteps: b.length, ...options };
    const result = finish(gmres(workspace, operatorOf(matrix), b, x, all));
    const error = Math.hypot(...times(matrix, x).map((entry, i) => entry - b[i]));
    return { ...result, error: error / (Math.hypot(...b) || 1) };
  });
}

it('solves unsymmetric systems, and reports the true residual when it is cut short', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 3, max: 20 }), (seed, order) => {
      const random = new Random(seed);
      const [matrix, b] = [randomOracle(random, order), random.fill(new Float64Array(order))];
      expect(run(matrix, b).error).toBeLessThan(1e-9);
      const { ending, steps, residual, error } = run(matrix, b, { maxSteps: 2 });
      expect([ending, steps]).toEqual(['steps', 2]);
      expect(residual).toBeCloseTo(error, 12);
    }),
    { numRuns: 20 },
  );
});

it('takes one step more than the rank by which the preconditioner is off', () => {
  const random = new Random(2);
  const matrix = randomOracle(random, 15);
  const near = matrix.clone().set(0, 0, 9).set(4, 7, -5);
  const result = run(matrix, random.fill(new Float64Array(15)), { precondition: operatorOf(inverse(near)) });
  expect([result.ending, result.steps]).toEqual(['converged', 3]);
  expect(result.error).toBeLessThan(1e-10);
});

it('gives the least residual of an inconsistent system, and zero for a zero right side', () => {
  const singular = Oracle.diag([1, 1, 0]);
  const { ending, error } = run(singular, Float64Array.of(3, 0, 4));
  expect(ending).toBe('breakdown');
  expect(error).toBeCloseTo(0.8, 12);
  expect(run(singular, new Float64Array(3))).toEqual({
    ending: 'converged',
    steps: 0,
    residual: 0,
    error: 0,
  });
});
