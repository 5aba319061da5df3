import type { Matrix } from '../../linalg/dense/matrix.js';
import type { MatrixStack } from '../matrix-stack.js';
import { termForm } from '../stack-operations.js';

/**
 * outᵢ += 2Aᵢ•(W Aᵢ Z), without the Hessian. Products between a matrix's terms and its other parts are left out,
 * and so are those between its entries if it has more of them than rows.
 */
export function addHessianDiagonal(stack: MatrixStack, w: Matrix, z: Matrix, out: Float64Array): void {
  const { order, count, owner, entryStart, row, column, value, termStart, termWeight } = stack;
  const [p, q] = [w.data, z.data];
  const weight = (e: number): number => (row[e] === column[e] ? value[e] / 2 : value[e]);
  const between = (e: number, f: number): number => {
    const [ik, il] = [row[e] * order + row[f], row[e] * order + column[f]];
    const [jk, jl] = [column[e] * order + row[f], column[e] * order + column[f]];
    return weight(e) * weight(f) * (p[ik] * q[jl] + p[jl] * q[ik] + p[il] * q[jk] + p[jk] * q[il]);
  };
  for (let k = 0; k < count; k++) {
    const [from, to] = [entryStart[k], entryStart[k + 1]];
    let total = 0;
    for (let e = from; e < to; e++) {
      total += between(e, e);
      if (to - from <= order) for (let f = from; f < e; f++) total += 2 * between(e, f);
    }
    for (let t = termStart[k]; t < termStart[k + 1]; t++) {
      total += termWeight[t] ** 2 * termForm(stack, t, w) * termForm(stack, t, z);
    }
    out[owner[k]] += 2 * total;
  }
}
