import type { ProductCone } from '../cones/product-cone.js';
import type { Residuals } from './newton-system.js';

/** out = 𝒜ΔX − weight·primal, the error in the first Newton equation. Returns its norm. */
export function primalError(
  space: ProductCone,
  { primal }: Residuals,
  weight: number,
  x: Float64Array,
  out: Float64Array,
): number {
  const { vectors } = space.workspace;
  space.values(x, out);
  vectors.add(out, -weight, primal);
  return vectors.norm(out);
}
