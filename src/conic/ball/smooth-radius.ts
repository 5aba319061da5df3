// f(x) = p·log Σ exp((rᵢ + √(‖x − cᵢ‖² + p²))/p), which is at most p·(1 + log m) above the radius that a center x needs
// for m balls (Zhou, Toh and Sun, 2005, (5) and (7)). Balls that lie too far inside to count are not looked at.
import type { Work } from '../../base/work.js';
import type { Arena } from '../../kernels/heap.js';
import type { Balls } from './balls.js';

/** A ball this many times p below the outermost has a weight under the rounding error of the sum. */
const NEGLIGIBLE = 50;
/** The numbers to go through between two pauses. */
const BATCH = 1e7;

export class SmoothRadius {
  /** Of the last evaluation. They sum to one. */
  readonly multipliers: Float64Array;
  private readonly difference: Float64Array;
  /** The balls that the last evaluation looked at, and their smoothed distances. */
  private readonly near: Int32Array;
  private nearCount = 0;
  private readonly distances: Float64Array;
  /** The last point at which all balls were looked at, how far out each reached, and the looks since. */
  private readonly anchor: Float64Array;
  private readonly reaches: Float64Array;
  private outermost = 0;
  private looks = Infinity;

  constructor(
    private readonly balls: Balls,
    arena: Arena,
    /** p */
    public smoothing: number,
  ) {
    [this.difference, this.anchor] = [0, 1].map(() => arena.floats(balls.dimension));
    [this.multipliers, this.distances, this.reaches] = [0, 1, 2].map(() => new Float64Array(balls.count));
    this.near = new Int32Array(balls.count);
  }

  /** ‖x − cᵢ‖², which leaves x − cᵢ in `difference`. */
  private subtract(x: Float64Array, i: number): number {
    const { workspace, centers, dimension } = this.balls;
    const out = this.difference.byteOffset;
    workspace.kernels.combine(dimension, 1, x.byteOffset, -1, centers.byteOffset + 8 * dimension * i, out);
    return workspace.kernels.dot(dimension, out, out);
  }

  /** No reach has changed by more than x has moved from the anchor. True if x is to be the new anchor. */
  private selectNear(x: Float64Array): boolean {
    const { near, reaches, difference, balls } = this;
    const isAnchor = this.looks >= balls.count;
    balls.workspace.vectors.combine(difference, 1, x, -1, this.anchor);
    const margin = 2 * balls.workspace.vectors.norm(difference) + NEGLIGIBLE * this.smoothing;
    const least = isAnchor ? -Infinity : this.outermost - margin;
    for (let k = 0; k < this.nearCount; k++) this.multipliers[near[k]] = 0;
    let count = 0;
    for (let i = 0; i < reaches.length; i++) if (!(reaches[i] < least)) near[count++] = i;
    this.nearCount = count;
    this.looks = count === balls.count ? 0 : this.looks + count;
    return count === balls.count;
  }

  /** Works out the distances of a range of the near balls, and returns their largest reach. */
  private measure(x: Float64Array, from: number, to: number, isAnchor: boolean): number {
    const { near, distances, reaches, smoothing } = this;
    let top = -Infinity;
    for (let k = from; k < to; k++) {
      distances[k] = Math.sqrt(this.subtract(x, near[k]) + smoothing * smoothing);
      const reach = this.balls.radii[near[k]] + distances[k];
      if (isAnchor) reaches[k] = reach;
      top = Math.max(top, reach);
    }
    return top;
  }

  /** Adds a range's terms to the gradient, and returns the sum of their weights. Neither is normalized. */
  private gather(x: Float64Array, from: number, to: number, top: number, gradient: Float64Array): number {
    const { near, distances, multipliers, smoothing, balls } = this;
    let total = 0;
    for (let k = from; k < to; k++) {
      const exponent = (balls.radii[near[k]] + distances[k] - top) / smoothing;
      if (exponent < -NEGLIGIBLE) continue;
      total += multipliers[near[k]] = Math.exp(exponent);
      this.subtract(x, near[k]);
      balls.workspace.vectors.add(gradient, multipliers[near[k]] / distances[k], this.difference);
    }
    return total;
  }

  *evaluate(x: Float64Array, gradient: Float64Array): Work<number> {
    const isAnchor = this.selectNear(x);
    const { nearCount: count, near, multipliers } = this;
    const batch = Math.ceil(BATCH / (this.balls.dimension + 20));
    let [top, total] = [-Infinity, 0];
    for (let from = 0; from < count; from += batch) {
      top = Math.max(top, this.measure(x, from, Math.min(count, from + batch), isAnchor));
      yield;
    }
    if (isAnchor) this.anchor.set(x);
    if (isAnchor) this.outermost = top;
    gradient.fill(0);
    for (let from = 0; from < count; from += batch) {
      total += this.gather(x, from, Math.min(count, from + batch), top, gradient);
      yield;
    }
    this.balls.workspace.vectors.scale(gradient, 1 / total);
    for (let k = 0; k < count; k++) multipliers[near[k]] /= total;
    return top + this.smoothing * Math.log(total);
  }
}
