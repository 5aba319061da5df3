import { Matrix } from './dense/matrix.js';
import type { Workspace } from './workspace.js';

/** out = G·V·Gᵀ, exactly symmetric, for square matrices in the heap. `out` may be V. */
export function sandwich(workspace: Workspace, g: Matrix, v: Matrix, out: Matrix): Matrix {
  return workspace.scratch((arena) => {
    const half = Matrix.zeros(arena, g.rows);
    workspace.dense.multiply(half, g, v);
    workspace.dense.multiply(out, half, g.transpose, { lower: true });
    return out.mirrorLower();
  });
}
