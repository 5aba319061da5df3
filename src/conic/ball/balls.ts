// The balls to be enclosed, moved and scaled to lie around the origin with a size near one, and the bounds on the
// smallest radius that any center and any multipliers give.
import { gamma, powerOfTwoNear } from '../../base/rounding.js';
import type { Arena } from '../../kernels/heap.js';
import type { Workspace } from '../../linalg/workspace.js';

/** The centers row by row, and the radii. */
export interface BallData {
  readonly centers: Float64Array;
  readonly radii: Float64Array;
}

/** ‖unit·(x − c)‖² for the center c that starts at `first`. */
export function squaredDistance(x: Float64Array, centers: Float64Array, first: number, unit = 1): number {
  let square = 0;
  for (let j = 0; j < x.length; j++) square += (unit * (x[j] - centers[first + j])) ** 2;
  return square;
}

/** The middle of the box around the centers, and its longest half side. */
function boxOf(centers: Float64Array, dimension: number): { middle: Float64Array; reach: number } {
  const [least, most] = [0, 1].map(() => centers.slice(0, dimension));
  for (let first = dimension; first < centers.length; first += dimension) {
    for (let j = 0; j < dimension; j++) {
      least[j] = Math.min(least[j], centers[first + j]);
      most[j] = Math.max(most[j], centers[first + j]);
    }
  }
  return {
    middle: least.map((entry, j) => entry / 2 + most[j] / 2),
    reach: least.reduce((longest, entry, j) => Math.max(longest, most[j] / 2 - entry / 2), 0),
  };
}

export class Balls implements BallData {
  readonly count: number;
  readonly dimension: number;
  /** In the heap. */
  readonly centers: Float64Array;
  readonly radii: Float64Array;
  /** A given point is origin + scale·x. */
  readonly origin: Float64Array;
  readonly scale: number;
  /** The number of the ball with the largest radius. */
  readonly largest: number;
  /** The best center so far, the radius that it needs, and a number that no radius is below. */
  readonly center: Float64Array;
  radius = Infinity;
  lower: number;

  constructor(
    readonly workspace: Workspace,
    arena: Arena,
    { centers, radii }: BallData,
  ) {
    this.count = radii.length;
    const dimension = (this.dimension = centers.length / radii.length);
    const { middle, reach } = boxOf(centers, dimension);
    this.origin = middle;
    this.largest = radii.reduce((best, radius, i) => (radius > radii[best] ? i : best), 0);
    // Squares must neither overflow nor vanish, so the distances are measured in a rough unit first.
    const rough = powerOfTwoNear(Math.max(reach, radii[this.largest]));
    const size = radii.reduce(
      (most, radius, i) =>
        Math.max(
          most,
          radius / rough + Math.sqrt(squaredDistance(middle, centers, i * dimension, 1 / rough)),
        ),
      0,
    );
    const scale = (this.scale = powerOfTwoNear(rough * size));
    this.centers = arena.floats(centers.length);
    for (let first = 0; first < centers.length; first += dimension)
      for (let j = 0; j < dimension; j++) this.centers[first + j] = (centers[first + j] - middle[j]) / scale;
    this.radii = radii.map((radius) => radius / scale);
    this.center = new Float64Array(dimension);
    this.lower = this.radii[this.largest];
    this.offerCenter(this.center);
    this.offerCenter(this.centerOf(this.largest));
  }

  centerOf(i: number): Float64Array {
    return this.centers.subarray(i * this.dimension, (i + 1) * this.dimension);
  }

  isSolved(tolerance: number): boolean {
    return this.radius - this.lower <= tolerance * this.radius;
  }

  offerCenter(x: Float64Array): void {
    const { centers, radii, dimension } = this;
    let radius = 0;
    for (let i = 0; i < radii.length; i++)
      radius = Math.max(radius, radii[i] + Math.sqrt(squaredDistance(x, centers, i * dimension)));
    if (!(radius < this.radius)) return;
    this.radius = radius;
    this.center.set(x);
  }

  /**
   * An enclosing ball has ‖x − cᵢ‖² ≤ (R − rᵢ)². Take the mean under any weights: the left side is at least the
   * variance of the centers, so R ≥ mean(r) + √(variance(c) − variance(r)). That is tight for wᵢ = λᵢ/(R − rᵢ) with the
   * optimal multipliers λ, and loses only the square of an error in them.
   */
  offerMultipliers(multipliers: Float64Array): void {
    const { centers, radii, dimension } = this;
    const weights = multipliers.map((entry, i) => Math.max(0, entry) / (this.radius - radii[i]));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const mean = new Float64Array(dimension);
    let meanRadius = 0;
    const used = Array.from(weights.keys()).filter((i) => weights[i] > 0);
    for (const i of used) {
      const weight = (weights[i] /= total);
      meanRadius += weight * radii[i];
      for (let j = 0; j < dimension; j++) mean[j] += weight * centers[i * dimension + j];
    }
    const variance = { centers: 0, radii: 0 };
    for (const i of used) {
      variance.centers += weights[i] * squaredDistance(mean, centers, i * dimension);
      variance.radii += weights[i] * (radii[i] - meanRadius) ** 2;
    }
    // The sums may be off by this share, and the scaled data, which are below two in size, by this much.
    const rounding = gamma(2 * used.length + dimension + 8);
    const spread = (1 - rounding) * variance.centers - (1 + rounding) * variance.radii;
    const lower = meanRadius + Math.sqrt(spread) - 2 * rounding;
    if (lower > this.lower) this.lower = lower;
  }
}
