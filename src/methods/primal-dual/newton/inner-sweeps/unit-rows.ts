// The constraints of a linear program as Cui, Morikuni, Tsuchiya and Hayami (2019, §3.5) scale them: B = N⁻¹𝒜H^½, where
// the diagonal N gives each row unit length. BBᵀ is never formed.
import type { Arena } from '../../../../kernels/heap.js';
import type { Kernels } from '../../../../kernels/kernels.js';
import type { Operator } from '../../../../linalg/lanczos.js';
import { accumulate } from '../../../../linalg/sparse/pattern.js';
import type { Program } from '../../../../program/program.js';
import { joinedColumns } from '../joined-columns.js';

/** If dependent rows contradict each other, the shift makes z the ray that proves it. Tuned on transport problems. */
const SHIFT = 1e-14;

export interface Sweeps {
  readonly count: number;
  /** ω, between zero and two. */
  readonly relaxation: number;
  /** Whether each sweep returns through the rows: SSOR rather than SOR. */
  readonly isSymmetric: boolean;
}

export class UnitRows {
  /** N⁻¹, with a zero for an empty row. */
  readonly rowFactors: Float64Array;
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  private readonly unscaled: Float64Array;
  /** Bᵀz */
  private readonly image: Float64Array;

  constructor(
    private readonly kernels: Kernels,
    arena: Arena,
    program: Program,
  ) {
    const { start, owners, values } = joinedColumns(program);
    this.rowFactors = new Float64Array(program.rhs.length);
    this.start = arena.ints(program.rhs.length + 1);
    this.index = arena.ints(values.length);
    this.value = arena.floats(values.length);
    this.unscaled = new Float64Array(values.length);
    this.image = arena.floats(start.length - 1);
    for (const row of owners) this.start[row + 1]++;
    const next = accumulate(this.start).slice();
    for (let j = 0; j < this.image.length; j++) {
      for (let k = start[j]; k < start[j + 1]; k++) {
        const place = next[owners[k]]++;
        this.index[place] = j;
        this.unscaled[place] = values[k];
      }
    }
  }

  /** Takes the diagonal of H^½. */
  rescale(roots: Float64Array): void {
    const { start, index, value, unscaled, rowFactors } = this;
    for (let i = 0; i < rowFactors.length; i++) {
      let square = 0;
      for (let k = start[i]; k < start[i + 1]; k++) square += (value[k] = unscaled[k] * roots[index[k]]) ** 2;
      rowFactors[i] = square > 0 ? 1 / Math.sqrt(square) : 0;
      for (let k = start[i]; k < start[i + 1]; k++) value[k] *= rowFactors[i];
    }
  }

  /** out = BBᵀz, but for the shift. */
  readonly multiply: Operator = (z, out) => {
    const { kernels, start, index, value, image } = this;
    const matrix = [z.length, start.byteOffset, index.byteOffset, value.byteOffset] as const;
    kernels.combineUnitRows(...matrix, z.byteOffset, image.fill(0).byteOffset);
    kernels.multiplyUnitRows(...matrix, image.byteOffset, out.byteOffset);
    kernels.combine(z.length, 1, out.byteOffset, SHIFT, z.byteOffset, out.byteOffset);
  };

  /** The preconditioner that sweeps over BBᵀz = g from z = 0 (their Algorithms 5 and 6). */
  sweeper({ count, relaxation, isSymmetric }: Sweeps): Operator {
    const { kernels, start, index, value, image } = this;
    const matrix = [start.byteOffset, index.byteOffset, value.byteOffset] as const;
    return (g, z) => {
      const vectors = [g.byteOffset, z.fill(0).byteOffset, image.fill(0).byteOffset] as const;
      for (let sweep = 0; sweep < count; sweep++) {
        kernels.sweepUnitRows(0, g.length, ...matrix, relaxation, ...vectors);
        if (isSymmetric) kernels.sweepUnitRows(g.length - 1, -1, ...matrix, relaxation, ...vectors);
      }
    };
  }
}
