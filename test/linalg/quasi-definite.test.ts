import fc from 'fast-check';
import { Matrix as Oracle, solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { finish } from '../../src/base/work.js';
import { analyzeOrder } from '../../src/linalg/sparse/elimination-tree.js';
import { minimumDegreeOrder } from '../../src/linalg/sparse/minimum-degree.js';
import { QuasiDefiniteFactor } from '../../src/linalg/sparse/quasi-definite.js';
import { testWorkspace } from '../support/workspace.js';

const workspace = await testWorkspace();

function solveByFactor(rows: number[][], signs: Float64Array, floor: number, b: Float64Array): number[] {
  const lines = rows.map((row, i) => [...row.keys()].filter((j) => j !== i && row[j] !== 0));
  let end = 0;
  const matrix = {
    start: Int32Array.from([0, ...lines.map(({ length }) => (end += length))]),
    index: Int32Array.from(lines.flat()),
    value: Float64Array.from(lines.flatMap((line, i) => line.map((j) => rows[i][j]))),
    diagonal: Float64Array.from(rows, (row, i) => row[i]),
  };
  const elimination = analyzeOrder(matrix, finish(minimumDegreeOrder(matrix)));
  return workspace.scratch((arena) => {
    const pivots = { signs, floors: signs.map(() => floor) };
    const factor = new QuasiDefiniteFactor(workspace, arena, matrix, elimination, pivots);
    finish(factor.factor(matrix));
    const x = arena.floats(b.length);
    factor.solve(b, x);
    return Array.from(x);
  });
}

function expectSolution(seed: number, order: number, density: number) {
  const random = new Random(seed);
  const signs = Float64Array.from({ length: order }, () => (random.below(2) ? 1 : -1));
  const matrix = Oracle.diag(Array.from(signs));
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < i; j++) {
      if (random.uniform() > density) continue;
      const entry = random.normal();
      matrix.set(i, j, entry).set(j, i, entry);
      if (signs[i] !== signs[j]) continue;
      for (const k of [i, j]) matrix.set(k, k, matrix.get(k, k) + signs[k] * Math.abs(entry));
    }
  }
  const b = random.fill(new Float64Array(order));
  const truth = solve(matrix, Oracle.columnVector(Array.from(b))).to1DArray();
  solveByFactor(matrix.to2DArray(), signs, 0, b).forEach((entry, i) =>
    expect(entry).toBeCloseTo(truth[i], 10),
  );
}

it('solves quasi-definite systems, sparse and dense', () => {
  const density = fc.constantFrom(0.03, 0.1, 1);
  fc.assert(fc.property(fc.nat(), fc.integer({ min: 1, max: 70 }), density, expectSolution), { numRuns: 20 });
});

it('solves one that is wider than a panel', () => expectSolution(1, 290, 1));

it('raises a zero pivot to its floor, with its sign', () => {
  const rows = Oracle.diag([2, 0]).to2DArray();
  const [first, second] = solveByFactor(rows, Float64Array.of(1, -1), 0.25, Float64Array.of(1, 1));
  expect(first).toBeCloseTo(0.5, 14);
  expect(second).toBe(-4);
});
