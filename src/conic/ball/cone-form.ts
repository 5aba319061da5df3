// The cone program (15) of Zhou, Toh and Sun (2005). Its dual variables are the radius and the center, and the dual slack
// of ball i is (R − rᵢ, x − cᵢ), so the Schur matrix has the order of the dimension plus one, however many balls there are.
import { immediately, type Work } from '../../base/work.js';
import type { Judge } from '../../methods/driver.js';
import type { Claim } from '../../methods/method.js';
import { StackBuilder } from '../../program/matrix-stack.js';
import type { Iterate, Program } from '../../program/program.js';
import type { Balls } from './balls.js';

export function ballProgram({ count, dimension, centers, radii }: Balls): Program {
  const width = dimension + 1;
  const size = count * width;
  const [objective, constraints] = [
    new StackBuilder(size, 1, size).begin(),
    new StackBuilder(size, width, size),
  ];
  for (let i = 0, at = 0; i < count; i++) {
    for (let j = 0; j < width; j++, at++)
      objective.entry(at, at, j === 0 ? radii[i] : centers[i * dimension + j - 1]);
  }
  for (let j = 0; j < width; j++) {
    constraints.begin(j);
    for (let at = j; at < size; at += width) constraints.entry(at, at, 1);
  }
  const coneStart = Int32Array.from({ length: count + 1 }, (_, i) => i * width);
  return {
    blocks: [
      {
        kind: 'second-order',
        size,
        coneStart,
        objective: objective.build(),
        constraints: constraints.build(),
      },
    ],
    rhs: Float64Array.from({ length: width }, (_, j) => (j === 0 ? 1 : 0)),
    offset: 0,
  };
}

/** Takes the center and the multipliers from an iterate, and believes only the bounds that they give. */
export class BallJudge implements Judge {
  constructor(
    private readonly balls: Balls,
    private readonly tolerance: number,
  ) {}

  *accepts(iterate: Iterate, claim: Claim): Work<boolean> {
    yield* this.conclude(iterate);
    return claim === 'solved' && this.balls.isSolved(this.tolerance);
  }

  *conclude({ dual, primal: [x] = [] }: Iterate): Work<void> {
    const { balls } = this;
    balls.offerCenter(dual.subarray(1));
    yield;
    if (x?.form === 'vector') balls.offerMultipliers(balls.radii.map((_, i) => x.vector[i * dual.length]));
  }

  secondsNeeded(): Work<number> {
    return immediately(0);
  }
}
