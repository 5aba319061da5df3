import { InputError } from '../base/errors.js';
import type { ConeKind } from '../program/program.js';
import {
  definiteOf,
  finiteNumber,
  forEachEntry,
  iterableOf,
  type MatrixData,
  type VectorData,
  vectorOf,
  wholeNumber,
} from './arguments.js';
import { Expression, sum } from './expression.js';

/** Row, column and value. Rows and columns are counted from 0. */
export type Triplet = readonly [row: number, column: number, value: number];

type Add = (i: number, j: number, value: number) => void;

export abstract class Variable {
  /** @internal */
  constructor(
    /** @internal */
    readonly kind: ConeKind,
    /** The length of a vector, or the order of a matrix. */
    readonly size: number,
    /** @internal The size of the real block behind it. */
    readonly blockSize: number = size,
  ) {}

  /** @internal */
  protected index(i: number): number {
    return wholeNumber(i, 'an index', 0, this.size - 1);
  }

  /** @internal Σ value·Xᵢⱼ over what `collect` adds. */
  protected linear(collect: (add: Add) => void): Expression {
    const entries: number[] = [];
    collect((i, j, value) => entries.push(i, j, value));
    return Expression.leaf((sink, factor) => {
      for (let at = 0; at < entries.length; at += 3)
        sink.entry(this, entries[at], entries[at + 1], factor * entries[at + 2]);
    });
  }

  /** @internal */
  protected term(weight: number, vector: Float64Array): Expression {
    return Expression.leaf((sink, factor) => sink.term(this, factor * weight, vector));
  }

  /** @internal */
  protected forEachTriplet(triplets: Iterable<Triplet>, visit: Add): void {
    for (const triplet of iterableOf(triplets, 'the triplets')) {
      if (triplet?.length !== 3) throw new InputError('a triplet must be [row, column, value]');
      visit(this.index(triplet[0]), this.index(triplet[1]), finiteNumber(triplet[2], "a triplet's value"));
    }
  }
}

/** A vector x: free, nonnegative, or in a second-order or rotated cone. */
export class VectorVariable extends Variable {
  /** The same object each time, so that the objective's products of one entry are gathered. */
  private readonly entries = new Map<number, Expression>();

  /** xᵢ */
  entry(i: number): Expression {
    if (!this.entries.has(i))
      this.entries.set(
        i,
        this.linear((add) => add(this.index(i), i, 1)),
      );
    return this.entries.get(i)!;
  }

  /** aᵀx */
  dot(a: VectorData): Expression {
    return this.linear((add) =>
      vectorOf(a, this.size).forEach((value, i) => value !== 0 && add(i, i, value)),
    );
  }

  /** xᵀPx, for a symmetric P. There is no factor ½. */
  quadratic(p: MatrixData): Expression {
    const products: [Expression, Expression, number][] = [];
    forEachEntry(p, this.size, 1, (i, j, value) => products.push([this.entry(i), this.entry(j), value]));
    return Expression.leaf(
      (sink, factor) => products.forEach(([a, b, value]) => sink.product(a, b, factor * value)),
      true,
    );
  }
}

/** A symmetric positive semidefinite matrix X. */
export class MatrixVariable extends Variable {
  /** @internal */
  constructor(
    order: number,
    /** @internal All the entries of U, where X ⪯ U. */
    readonly upperBound?: Float64Array,
  ) {
    super('semidefinite', order);
  }

  /** Xᵢⱼ */
  entry(i: number, j: number): Expression {
    return this.triplets([[i, j, 1]]);
  }

  trace(): Expression {
    return this.linear((add) => {
      for (let i = 0; i < this.size; i++) add(i, i, 1);
    });
  }

  /** A•X = Σ AᵢⱼXᵢⱼ, for a symmetric A. */
  dot(a: MatrixData): Expression {
    return this.linear((add) => forEachEntry(a, this.size, 1, add));
  }

  /** Σ value·X(row, column). Each triplet counts once: none stands for its mirror image too. */
  triplets(triplets: Iterable<Triplet>): Expression {
    return this.linear((add) => this.forEachTriplet(triplets, add));
  }

  /** vᵀXv, which is vvᵀ•X. The matrix vvᵀ is never formed. */
  rankOne(v: VectorData): Expression {
    return this.term(1, vectorOf(v, this.size));
  }

  /**
   * X•UXU, the squared Frobenius norm of U^½ X U^½. U is positive definite, and may be given as its diagonal. Without
   * it, this is Σ Xᵢⱼ². There is no factor ½.
   */
  quadratic(u?: MatrixData | VectorData): Expression {
    const matrix = definiteOf(u, this.size, 'the matrix');
    return Expression.leaf((sink, factor) => sink.curvature(this, matrix, factor), true);
  }
}

/**
 * A complex Hermitian positive semidefinite matrix Z. Behind it is a real matrix [P, Qᵀ; Q, R] of twice the order, with
 * Z = (P + R)/2 + i(Q − Qᵀ)/2. The data cannot tell P from R, so no constraint needs to tie them.
 */
export class HermitianVariable extends Variable {
  /** Re Zᵢⱼ */
  real(i: number, j: number): Expression {
    return this.triplets([[i, j, 1]]);
  }

  /** Im Zᵢⱼ */
  imaginary(i: number, j: number): Expression {
    return this.triplets([], [[i, j, 1]]);
  }

  trace(): Expression {
    return this.triplets(Array.from({ length: this.size }, (_, i) => [i, i, 1]));
  }

  /** tr(AZ) for the Hermitian A = real + i·imaginary. */
  dot(real: MatrixData, imaginary?: MatrixData): Expression {
    return this.linear((add) => {
      forEachEntry(real, this.size, 1, this.addingReal(add));
      if (imaginary) forEachEntry(imaginary, this.size, -1, this.addingImaginary(add));
    });
  }

  /** Σ value·Re Z(row, column) over the first list, plus Σ value·Im Z(row, column) over the second. */
  triplets(real: Iterable<Triplet>, imaginary: Iterable<Triplet> = []): Expression {
    return this.linear((add) => {
      this.forEachTriplet(real, this.addingReal(add));
      this.forEachTriplet(imaginary, this.addingImaginary(add));
    });
  }

  /** v*Zv for v = real + i·imaginary. */
  rankOne(real: VectorData, imaginary: VectorData = new Float64Array(this.size)): Expression {
    const [a, b] = [real, imaginary].map((part) => vectorOf(part, this.size));
    const halves = [Float64Array.from([...a, ...b]), Float64Array.from([...b.map((entry) => -entry), ...a])];
    return sum(halves.map((vector) => this.term(0.5, vector)));
  }

  private addingReal(add: Add): Add {
    return (i, j, value) => {
      add(i, j, value / 2);
      add(this.size + i, this.size + j, value / 2);
    };
  }

  private addingImaginary(add: Add): Add {
    return (i, j, value) => {
      add(this.size + i, j, value / 2);
      add(this.size + j, i, -value / 2);
    };
  }
}
