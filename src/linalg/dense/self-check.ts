import { Random } from '../../base/random.js';
import type { DenseBackend } from './backend.js';
import { Matrix } from './matrix.js';

/** Large enough to reach a library's blocked code, and odd, to reach its edge cases. */
const ORDER = 83;

function times({ data, rows, columns, rowStride, columnStride }: Matrix, x: Float64Array): Float64Array {
  const product = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0, at = i * rowStride; j < columns; j++, at += columnStride) sum += data[at] * x[j];
    product[i] = sum;
  }
  return product;
}

/** Two vectors that agree if `reducePanel` is right: the matrix times x, and the same from what it is reduced to. */
function reductionImages(dense: DenseBackend, a: Matrix, x: Float64Array): [Float64Array, Float64Array] {
  const width = 32;
  const expected = times(a.mirrorLower(), x);
  const [coupling, factors] = [new Float64Array(width), new Float64Array(width)];
  dense.reducePanel(a, new Matrix(new Float64Array(ORDER * width), ORDER, width), coupling, factors);
  const reflectors = Array.from(factors, (_, j) =>
    a.data.slice(j * ORDER, (j + 1) * ORDER).fill(0, 0, j + 1),
  );
  const reflect = (vector: Float64Array, v: Float64Array, j: number): Float64Array => {
    let along = 0;
    for (let i = j; i < ORDER; i++) along += factors[j] * v[i] * vector[i];
    for (let i = j; i < ORDER; i++) vector[i] -= along * v[i];
    return vector;
  };
  coupling.forEach((entry, j) =>
    a.data.fill(0, a.index(j + 1, j), a.index(ORDER, j)).set([entry], a.index(j + 1, j)),
  );
  return [
    expected,
    reflectors.reduceRight(reflect, times(a.mirrorLower(), reflectors.reduce(reflect, x.slice()))),
  ];
}

/**
 * Whether a back end that takes any memory gets each routine right on one example. Some OpenBLAS builds compute
 * wrong results on processors newer than they are. Each result is tested on a random vector, in plain code.
 */
export function passesSelfCheck(dense: DenseBackend): boolean {
  const random = new Random();
  const entries = random.fill(new Float64Array(ORDER * (ORDER + 1)));
  const square = (first: number): Matrix =>
    new Matrix(entries.slice(first, first + ORDER ** 2), ORDER, ORDER);
  const x = random.fill(new Float64Array(ORDER));
  const agree = (a: Float64Array, b: Float64Array): boolean =>
    a.every((entry, i) => Math.abs(entry - b[i]) < 1e-9);

  const [a, b, product, definite] = [0, 29, 47, 71].map(square);
  dense.multiply(product, a, b.transpose);
  if (!agree(times(product, x), times(a, times(b.transpose, x)))) return false;

  dense.multiply(definite, a, a.transpose, { lower: true });
  if (!agree(times(definite.mirrorLower(), x), times(a, times(a.transpose, x)))) return false;

  for (let i = 0; i < ORDER; i++) definite.set(i, i, definite.get(i, i) + 1);
  const image = times(definite, x);
  if (!dense.cholesky(definite)) return false;
  const factor = definite.clearUpper();
  if (!agree(times(factor, times(factor.transpose, x)), image)) return false;

  const before = times(b.transpose, x);
  dense.solveTriangular(factor, b.transpose);
  if (!agree(times(factor, times(b.transpose, x)), before)) return false;

  dense.invert(factor);
  return agree(times(factor, image), x) && agree(...reductionImages(dense, a, x));
}
