// Algorithm 2 of Zhou, Toh and Sun (2005): L-BFGS on a smooth radius, for a falling smoothing parameter p. Unlike in the
// paper, p is relative to the size of the data, a stage's accuracy follows p, each stage starts where the last two
// point to, and the run ends on a lower bound.
import type { Work } from '../../base/work.js';
import type { Arena } from '../../kernels/heap.js';
import { SlowLbfgs } from '../../optimize/lbfgs.js';
import type { SlowObjective } from '../../optimize/objective.js';
import { StallWatch } from '../../optimize/stall-watch.js';
import type { Balls } from './balls.js';
import { SmoothRadius } from './smooth-radius.js';

const SMOOTHING = { first: 1e-2, factor: 0.1, least: 1e-15 };
/** The paper keeps 7 pairs, which takes up to twice the steps on its instances. */
const MEMORY = 20;
/** A stage ends at a gradient of this times √p, which costs the lower bound less than p itself does. */
const GRADIENT_SHARE = 0.1;
const PATIENCE = 500;

/** Takes a step of L-BFGS at a time. The balls get the result of each stage, and of `offer`. */
export class Smoothing {
  private readonly objective: SmoothRadius;
  private readonly lbfgs: SlowLbfgs;
  /** Where the last stage ended. */
  private readonly previous: Float64Array;
  private watch = new StallWatch(PATIENCE);
  private stageSteps = 0;

  constructor(
    private readonly balls: Balls,
    arena: Arena,
  ) {
    const objective = (this.objective = new SmoothRadius(balls, arena, SMOOTHING.first));
    const evaluate: SlowObjective = (x, gradient) => objective.evaluate(x, gradient);
    this.lbfgs = new SlowLbfgs(balls.workspace.vectors, arena, evaluate, balls.center, { memory: MEMORY });
    this.previous = arena.floats(balls.dimension);
  }

  get details(): { value: number; smoothing: number; gradient: number } {
    const { value, gradient } = this.lbfgs;
    return {
      value,
      smoothing: this.objective.smoothing,
      gradient: this.balls.workspace.vectors.norm(gradient),
    };
  }

  /** False once p can fall no further. */
  *step(): Work<boolean> {
    if (this.stageSteps++ === 0) yield* this.lbfgs.refresh();
    const hasMoved = yield* this.lbfgs.step();
    const { smoothing, gradient } = this.details;
    const isDone = gradient <= GRADIENT_SHARE * Math.sqrt(smoothing);
    if (hasMoved && !isDone && !this.watch.hasStalled(this.stageSteps, gradient)) return true;
    this.offer();
    this.beginStage();
    return smoothing > SMOOTHING.least;
  }

  offer(): void {
    this.balls.offerCenter(this.lbfgs.x);
    this.balls.offerMultipliers(this.objective.multipliers);
  }

  /** The minimizer is nearly linear in p. */
  private beginStage(): void {
    const { objective, previous, lbfgs } = this;
    const { vectors } = this.balls.workspace;
    const ahead = objective.smoothing < SMOOTHING.first ? SMOOTHING.factor : 0;
    const last = lbfgs.x.slice();
    vectors.combine(lbfgs.x, 1 + ahead, lbfgs.x, -ahead, previous);
    previous.set(last);
    objective.smoothing *= SMOOTHING.factor;
    lbfgs.memory.clear();
    this.watch = new StallWatch(PATIENCE);
    this.stageSteps = 0;
  }
}
