// Anderson (1965) acceleration of a fixed-point iteration w ← w + f(w), in the form of Walker and Ni (2011) with the
// regularisation of Fu, Zhang and Boyd (2020). An extrapolation that does not lower ‖f‖ is taken back.
import type { Arena } from '../kernels/heap.js';
import { Matrix } from '../linalg/dense/matrix.js';
import type { Workspace } from '../linalg/workspace.js';

const REGULARIZATION = 1e-9;

export class Anderson {
  /** The differences between successive samples of f, and of w + f, as columns. */
  private readonly stepChanges: Matrix;
  private readonly imageChanges: Matrix;
  private readonly lastStep: Float64Array;
  private readonly lastImage: Float64Array;
  private readonly overlaps: Matrix;
  private readonly system: Matrix;
  /** Each step change times the last step. */
  private readonly projections: Float64Array;
  private readonly weights: Float64Array;
  private samples = 0;
  private calls = 0;
  /** ‖f‖ before an extrapolation that has yet to prove itself. */
  private normToBeat = Infinity;

  /** Keeps `depth` differences, and extrapolates at every `period`-th step. */
  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    length: number,
    private readonly depth: number,
    private readonly period: number,
  ) {
    [this.stepChanges, this.imageChanges] = [0, 1].map(() => Matrix.zeros(arena, length, depth));
    [this.lastStep, this.lastImage] = [arena.floats(length), arena.floats(length)];
    [this.overlaps, this.system] = [Matrix.zeros(arena, depth), Matrix.zeros(arena, depth)];
    [this.projections, this.weights] = [arena.floats(depth), arena.floats(depth)];
  }

  /** Forgets the past, as when the map has changed. */
  reset(): void {
    this.samples = 0;
    this.normToBeat = Infinity;
  }

  /** If w is an extrapolation whose step is too long, replaces it by the plain iterate and returns true. */
  retracts(w: Float64Array, stepNorm: number): boolean {
    const failed = this.normToBeat < Infinity && !(stepNorm <= this.normToBeat);
    this.normToBeat = Infinity;
    if (!failed) return false;
    w.set(this.lastImage);
    this.reset();
    return true;
  }

  /** Moves w on, given its step f(w) and that step's norm. */
  advance(w: Float64Array, step: Float64Array, stepNorm: number): void {
    const { vectors, dense } = this.workspace;
    vectors.add(w, 1, step);
    if (this.depth === 0 || ++this.calls % this.period !== 0) return;
    const count = Math.min(this.samples, this.depth);
    if (count > 0) this.remember(w, step, count);
    this.samples++;
    vectors.scale(this.lastStep, 1, step);
    vectors.scale(this.lastImage, 1, w);

    const system = this.system.block(0, 0, count, count).copyFrom(this.overlaps);
    if (count === 0 || !dense.cholesky(system)) return;
    this.weights.set(this.projections);
    const weights = Matrix.column(this.weights.subarray(0, count));
    dense.solveTriangular(system, weights);
    dense.solveTriangular(system, weights, true);
    dense.multiply(Matrix.column(w), this.imageChanges.block(0, 0, w.length, count), weights, {
      alpha: -1,
      beta: 1,
    });
    this.normToBeat = stepNorm;
  }

  private remember(image: Float64Array, step: Float64Array, count: number): void {
    const { vectors, dense } = this.workspace;
    const { length } = step;
    const slot = (this.samples - 1) % this.depth;
    const [stepChange, imageChange] = [this.stepChanges, this.imageChanges].map(({ data }) =>
      data.subarray(slot * length, (slot + 1) * length),
    );
    vectors.combine(stepChange, 1, step, -1, this.lastStep);
    vectors.combine(imageChange, 1, image, -1, this.lastImage);
    const overlaps = this.weights.subarray(0, count);
    dense.multiply(
      Matrix.column(overlaps),
      this.stepChanges.block(0, 0, length, count).transpose,
      Matrix.column(stepChange),
    );
    for (let k = 0; k < count; k++) {
      const overlap = overlaps[k];
      this.overlaps.set(Math.max(k, slot), Math.min(k, slot), overlap);
      this.projections[k] += overlap;
    }
    this.projections[slot] = vectors.dot(stepChange, step);
    const square = this.overlaps.get(slot, slot);
    this.overlaps.set(slot, slot, square + REGULARIZATION * (square + vectors.dot(imageChange, imageChange)));
  }
}
