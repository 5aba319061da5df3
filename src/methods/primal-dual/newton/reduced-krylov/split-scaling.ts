// A block's scaling in two parts, H = Ĥ + F·diag(large − capped)·Fᵀ. F holds the eigenvectors whose eigenvalues grow
// without bound as μ falls, and Ĥ is H with those eigenvalues capped (Toh, 2003, Theorem 2.2).
import { immediately, type Work } from '../../../../base/work.js';
import type { MatrixStack } from '../../../../program/matrix-stack.js';
import { addVectorCombination, addVectorInnerProducts } from '../../../../program/stack-operations.js';
import type { VectorCone } from '../../cones/vector-cones.js';

/** The eigenvalues of W above `threshold` are the large ones. */
export interface Cut {
  readonly threshold: number;
  readonly cap: number;
}

/** The eigenvalues of H and of Ĥ for each column of F. */
export interface Border {
  readonly large: Float64Array;
  readonly capped: Float64Array;
}

/** Arguments are the block's own parts of longer vectors in the heap, except those with an entry per constraint. */
export interface SplitScaling {
  /** The eigenvalues of W, where H(V) = WVW, as of the last `update`. */
  readonly spectrum: Float64Array;
  update(): Work<boolean>;
  /** What follows refers to the last cut. */
  split(cut: Cut): Work<Border>;
  /** inner = Fᵀv */
  project(v: Float64Array, inner: Float64Array): void;
  /** out = Ĥ(v) + Fu, and inner = Fᵀv. */
  apply(v: Float64Array, u: Float64Array, out: Float64Array, inner: Float64Array): void;
  /** Adds the diagonal of 𝒜Ĥ𝒜ᵀ, or nearly. */
  addDiagonal(out: Float64Array): void;
  /** Writes the diagonal of Fᵀ𝒜ᵀ·diag(weights)·𝒜F, or nearly. */
  writeBorderDiagonal(weights: Float64Array, out: Float64Array): void;
}

/** It stays well below the eigenvalue, since the border divides by their difference. */
export function cappedValue(value: number, { cap }: Cut): number {
  return Math.min(cap, value / 2);
}

export function squares(values: Float64Array): Float64Array {
  return values.map((value) => value * value);
}

/** For nonnegative and free variables, whose H is diagonal. */
export class SplitVector implements SplitScaling {
  readonly spectrum: Float64Array;
  /** The diagonal of Ĥ. */
  private readonly weights: Float64Array;
  private readonly squaredData: MatrixStack;
  private large: number[] = [];

  constructor(private readonly cone: VectorCone) {
    const { size, constraints } = cone.block;
    this.spectrum = new Float64Array(size);
    this.weights = new Float64Array(size);
    this.squaredData = { ...constraints, value: squares(constraints.value) };
  }

  update(): Work<boolean> {
    this.spectrum.set(this.cone.weights.map(Math.sqrt));
    return immediately(this.spectrum.every(Number.isFinite));
  }

  split(cut: Cut): Work<Border> {
    const { spectrum, weights, cone } = this;
    this.large = Array.from(spectrum.keys()).filter((j) => spectrum[j] > cut.threshold);
    weights.set(cone.weights);
    for (const j of this.large) weights[j] = cappedValue(spectrum[j], cut) ** 2;
    return immediately({
      large: Float64Array.from(this.large, (j) => cone.weights[j]),
      capped: Float64Array.from(this.large, (j) => weights[j]),
    });
  }

  project(v: Float64Array, inner: Float64Array): void {
    const { large } = this;
    for (let k = 0; k < large.length; k++) inner[k] = v[large[k]];
  }

  apply(v: Float64Array, u: Float64Array, out: Float64Array, inner: Float64Array): void {
    const { large, weights } = this;
    for (let j = 0; j < v.length; j++) out[j] = weights[j] * v[j];
    for (let k = 0; k < large.length; k++) out[large[k]] += u[k];
    this.project(v, inner);
  }

  addDiagonal(out: Float64Array): void {
    addVectorInnerProducts(this.squaredData, this.weights, out);
  }

  writeBorderDiagonal(weights: Float64Array, out: Float64Array): void {
    const all = new Float64Array(this.spectrum.length);
    addVectorCombination(this.squaredData, weights, all);
    this.project(all, out);
  }
}
