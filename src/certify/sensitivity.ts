// Small errors mean an accurate objective only if the program is well posed. A point with a residual r solves the
// program whose right side is b + r, and that moves the optimum by about yᵀr. Where X has no interior and no y is
// optimal, y grows as r falls, so this term keeps pace with the gap however small the residual gets.
import type { Program } from '../program/program.js';
import { innerProduct } from '../program/residuals.js';

/** Set on SDPLIB, between the H∞ control problems and those whose objectives are known to all digits. */
const LEAST_GAIN = 5e3;
const SHARE = { ofGap: 0.1, ofTolerance: 1e-3 };

/** What the residual of a scaled program's constraints can do to its objective. */
export interface Sensitivity {
  /** Σ |yᵢrᵢ|, relative as the gap is. */
  readonly shift: number;
  /** That over ‖r‖. */
  readonly gain: number;
}

/** `values` are the Aᵢ•X, and `size` is what the gap is divided by. */
export function sensitivity(
  { rhs }: Program,
  values: Float64Array,
  y: Float64Array,
  size: number,
): Sensitivity {
  const residual = values.map((value, i) => Math.abs(value - rhs[i]));
  const shift = innerProduct(residual, y.map(Math.abs)) / size;
  return { shift, gain: shift / Math.sqrt(innerProduct(residual, residual)) || 0 };
}

/** Whether the multipliers are large enough to suggest that none is optimal. A linear program has optimal ones. */
export function magnifies({ blocks }: Program, { gain }: Sensitivity): boolean {
  return gain >= LEAST_GAIN && blocks.some(({ kind }) => kind !== 'nonnegative' && kind !== 'free');
}

/** Whether a point may owe its small relative `gap` to its residual. */
export function rivalsGap({ shift }: Sensitivity, gap: number, tolerance: number): boolean {
  return shift >= Math.max(SHARE.ofGap * gap, SHARE.ofTolerance * tolerance);
}

export function illPosedWarning({ shift, gain }: Sensitivity): string {
  return (
    'the six errors meet the tolerance, but the program looks ill-posed, so the objective may be less accurate: ' +
    `the multipliers magnify the constraints' residual ${gain.toExponential(0)} times, ` +
    `to ${shift.toExponential(0)} of the objective`
  );
}
