import type { Arena } from '../../kernels/heap.js';
import { largestMagnitude } from '../../linalg/vectors.js';
import type { Reduction } from '../../program/presolve/reduction.js';
import type { Iterate } from '../../program/program.js';
import type { Claim, Step, Task } from '../method.js';
import type { Direction } from './newton/newton-system.js';
import type { Point, Standing } from './point.js';

/** The judge measures on other scales, so it is shown points whose residuals are up to this many tolerances. */
const RESIDUAL_SLACK = 10;
/** From these errors on, a point is projected onto the rays while the error falls fast, and is offered as one itself. */
const RAY_ERROR = { diverging: 3e-3, claimed: 1e-7 };
/** Iterations without a gain of a tenth in any measure, before a run has stalled: far from the end, and near it. */
const PATIENCE = { far: 15, near: 5 };
const NEAR = 1e-4;
/** The solves aim at this share of the residual that the tolerance allows. */
const SOLVE_SHARE = 1e-3;
/** The primal value's drift is measured from the last point whose gap was this many times as large. */
const DRIFT_SPAN = 100;
const RESTORED_GROWTH = 100;

/** Turns points into steps for the driver, keeps the best, and notices when a run gets nowhere. */
export class Monitor {
  /** The primal residual that a solve may leave. */
  accuracy = 0;
  isDiverging = false;
  hasStalled = false;
  /** Whether the last step's iterate is the present point or its projection, rather than the best so far. */
  private offersPoint = false;
  private hasOfferedProjection = false;
  private best: { readonly error: number; readonly iterate: Iterate } | undefined;
  private bestX: Float64Array | undefined;
  private records: number[] = [];
  private history: Standing[] = [];
  private idle = 0;
  private caution = 1;
  private readonly restored: Arena;

  constructor(
    private readonly task: Task,
    private readonly reduction: Reduction,
  ) {
    this.restored = task.arena.nested();
  }

  begin(point: Point): void {
    this.records = [Infinity, Infinity, Infinity, Infinity];
    this.history = [];
    this.idle = 0;
    this.hasStalled = this.isDiverging = false;
    this.setAccuracy(point, point.measure());
  }

  /** Measures the point. Without a claim, the step's iterate is the best so far. */
  report(point: Point, rays: Direction | undefined, details: Record<string, number>): Step {
    const standing = point.measure();
    const { values, infeasibility, gap, rayError } = standing;
    const { tolerance, allowedGap } = this.task;
    const residual = Math.max(infeasibility.primal, infeasibility.dual);
    const gapExcess = gap / allowedGap(values.primal);
    const error = Math.max(residual, tolerance * gapExcess);
    const primalDrift = this.drift(standing);
    if (!this.best || error < this.best.error) {
      this.bestX ??= this.task.arena.floats(point.space.point.x.length);
      this.best = { error, iterate: { ...this.iterateOf(point, this.bestX), primalDrift } };
    }

    const isSolved = gapExcess <= 1 && residual <= RESIDUAL_SLACK * tolerance;
    const least = Math.min(rayError.primal, rayError.dual);
    const isRayItself = least < RAY_ERROR.claimed;
    // Where both the point and its projection may be rays, they take turns.
    const projection = isSolved || (isRayItself && this.hasOfferedProjection) ? undefined : rays;
    this.hasOfferedProjection = projection !== undefined;
    const isRay = !isSolved && (isRayItself || projection !== undefined);
    const infeasible = least === rayError.primal ? 'primal-infeasible' : 'dual-infeasible';
    const claim: Claim | undefined = isSolved ? 'solved' : isRay ? infeasible : undefined;
    if (isSolved) this.caution /= 10;
    this.isDiverging = least < Math.min(RAY_ERROR.diverging, this.records[2] / 2, this.records[3] / 2);
    this.watch(error, standing);
    this.setAccuracy(point, standing);

    const { iterate: best } = this.best;
    this.offersPoint = isRay || (isSolved && error > this.best.error);
    return {
      ...values,
      claim,
      details: {
        'primal residual': infeasibility.primal,
        'dual residual': infeasibility.dual,
        gap,
        ...details,
      },
      iterate: () => {
        this.restored.release();
        const copy = (): Iterate =>
          this.iterateOf(point, this.restored.floats(this.bestX!.length), projection);
        const chosen = this.offersPoint ? copy() : best;
        const restored = this.reduction.restore(chosen, this.restored, this.offersPoint && isRay);
        // A huge multiplier that presolve puts back, as for a face, has had no part in the drift.
        const isOwn = largestMagnitude(restored.dual) <= RESTORED_GROWTH * largestMagnitude(chosen.dual);
        return { ...restored, primalDrift: isOwn ? (chosen.primalDrift ?? primalDrift) : undefined };
      },
    };
  }

  /** The claim, if there was one, has been rejected, and the point is about to move. */
  withdraw(): void {
    this.offersPoint = false;
  }

  private iterateOf(
    { space, y, tau }: Point,
    x: Float64Array,
    source: Pick<Direction, 'x' | 'y'> = { x: space.point.x, y },
  ): Iterate {
    space.workspace.vectors.scale(x, 1 / tau, source.x);
    return { dual: Float64Array.from(source.y, (entry) => entry / tau), primal: space.asPrimal(x) };
  }

  private drift(standing: Standing): number {
    const { history } = this;
    history.push(standing);
    const earlier = history.findLast(({ gap }) => gap >= DRIFT_SPAN * standing.gap) ?? history[0];
    return Math.abs(standing.values.primal - earlier.values.primal);
  }

  private watch(error: number, { infeasibility, rayError }: Standing): void {
    const residual = Math.max(infeasibility.primal, infeasibility.dual, NEAR);
    const measures = [error, residual, rayError.primal, rayError.dual];
    this.idle++;
    measures.forEach((measure, k) => {
      if (!(measure < 0.9 * this.records[k])) return;
      this.records[k] = measure;
      this.idle = 0;
    });
    const isSpent =
      Math.min(error, rayError.primal, rayError.dual) < Number.EPSILON ** 1.5 || Number.isNaN(error);
    this.hasStalled = isSpent || this.idle >= (this.records[0] < NEAR ? PATIENCE.near : PATIENCE.far);
  }

  /** A primal residual r also moves the gap, by yᵀr. */
  private setAccuracy({ space, y, tau }: Point, { values }: Standing): void {
    const { tolerance, allowedGap } = this.task;
    const multipliers = space.workspace.vectors.norm(y) / tau;
    this.accuracy = SOLVE_SHARE * this.caution * Math.min(tolerance, allowedGap(values.primal) / multipliers);
  }
}
