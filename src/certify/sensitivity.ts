// Small errors mean an accurate objective only if the program is well posed. A point with a residual r solves the
// program whose right side is b + r, and that moves the optimum by about yᵀr. Where X has no interior and no y is
// optimal, y grows as r falls, so this term keeps pace with the gap however small the residual gets.
import type { Iterate, Program } from '../program/program.js';
import { innerProduct } from '../program/residuals.js';

/** Set on SDPLIB, between the H∞ control problems and those whose objectives are known to all digits. */
const LEAST_GAIN = 5e3;
/** A shift is harmless below these shares of the gap or of the tolerance. After a doubt, only the second counts. */
const HARMLESS = { ofGap: 0.1, ofTolerance: 1e-3 };

/** What the residual of a scaled program's constraints can do to its objective. */
export interface Sensitivity {
  /** Σ |yᵢrᵢ|, relative as the gap is. */
  readonly shift: number;
  /** That over ‖r‖. */
  readonly gain: number;
  /** Whether C•X has in fact been moving that much. If not, a smaller y would do as well as this one. */
  readonly isFelt: boolean;
}

/** `values` are the Aᵢ•X, and `size` is what the gap is divided by. */
export function sensitivity(
  { rhs }: Program,
  { dual, primalDrift = Infinity }: Iterate,
  values: Float64Array,
  size: number,
): Sensitivity {
  const residual = values.map((value, i) => Math.abs(value - rhs[i]));
  const shift = innerProduct(residual, dual.map(Math.abs)) / size;
  const gain = shift / Math.sqrt(innerProduct(residual, residual)) || 0;
  return { shift, gain, isFelt: primalDrift / size >= shift };
}

interface Circumstances {
  /** Relative. */
  readonly gap: number;
  readonly tolerance: number;
  /** Whether an earlier point of the run looked ill-posed. */
  readonly wasDoubted: boolean;
}

/** Whether a point may owe its small gap to its residual. A linear program always has optimal multipliers. */
export function looksIllPosed(
  { blocks }: Program,
  { shift, gain, isFelt }: Sensitivity,
  { gap, tolerance, wasDoubted }: Circumstances,
): boolean {
  if (blocks.every(({ kind }) => kind === 'nonnegative' || kind === 'free')) return false;
  if (shift < HARMLESS.ofTolerance * tolerance) return false;
  return wasDoubted || (isFelt && gain >= LEAST_GAIN && shift >= HARMLESS.ofGap * gap);
}

export function illPosedWarning({ shift, gain }: Sensitivity): string {
  return (
    'the six errors meet the tolerance, but the program looks ill-posed, so the objective may be less accurate: ' +
    `the multipliers magnify the constraints' residual ${gain.toExponential(0)} times, ` +
    `to ${shift.toExponential(0)} of the objective`
  );
}
