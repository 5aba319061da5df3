import type { Program } from '../program/program.js';

/** The objection of a method for linear objectives over semidefinite and nonnegative blocks to anything else. */
export function coneObjection({ blocks }: Program): string | undefined {
  if (blocks.some(({ curvature, curvatureMatrix }) => curvature ?? curvatureMatrix))
    return 'takes no quadratic objective';
  if (blocks.some(({ upperBound }) => upperBound)) return 'takes no upper bound on a matrix';
  const other = blocks.find(({ kind }) => kind !== 'semidefinite' && kind !== 'nonnegative');
  return other && `takes only semidefinite and nonnegative blocks, and this program has a ${other.kind} one`;
}
