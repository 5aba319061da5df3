// What the annealing searches share.
import type { SearchBudget } from './budget.js';

/** Each sweep reads its random numbers from a new place in a table this much longer than the graph. */
export const NOISE_PLACES = 1 << 14;
const NANOSECONDS_PER_PAUSE = 2e6;
/** The temperature falls in at least this many steps. */
export const LEAST_STEPS = 50;
/** The clock has no say until this share of the time that was left is gone, so most runs repeat under a time limit. */
const GRACE = 0.25;

/** The sweeps to do at one temperature, between two pauses. */
export function batchSize(sweeps: number, sweepNanoseconds: number): number {
  return Math.ceil(Math.min(sweeps / LEAST_STEPS, NANOSECONDS_PER_PAUSE / sweepNanoseconds));
}

/** How far one cooling has come, from 0 to 1: as far as its work, or further if it would not end in time. */
export class Cooling {
  progress = 0;
  private readonly seconds: number;

  constructor(
    private readonly budget: SearchBudget,
    private readonly grace: number = GRACE,
  ) {
    this.seconds = budget.secondsLeft;
  }

  get goesOn(): boolean {
    return this.progress < 1 && !this.budget.isSpent();
  }

  advanceTo(byWork: number): void {
    const used = this.seconds < Infinity ? 1 - this.budget.secondsLeft / this.seconds : 0;
    const byClock = (used - this.grace) / (1 - this.grace);
    if (byClock > byWork) this.budget.noteHurry();
    this.progress = Math.max(byWork, byClock);
  }
}
