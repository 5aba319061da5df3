import type { Arena } from '../../kernels/heap.js';

/**
 * A view of doubles as a matrix. A new matrix is stored by columns; its blocks and its transpose share its
 * data. Whatever goes to a dense back end must lie in the run's heap.
 */
export class Matrix {
  constructor(
    readonly data: Float64Array,
    readonly rows: number,
    readonly columns: number,
    readonly rowStride: number = 1,
    readonly columnStride: number = rows,
    readonly offset: number = 0,
  ) {}

  static zeros(arena: Arena, rows: number, columns: number = rows): Matrix {
    return new Matrix(arena.floats(rows * columns), rows, columns);
  }

  /** A vector as a matrix of one column. */
  static column(data: Float64Array): Matrix {
    return new Matrix(data, data.length, 1);
  }

  /** Data that is stored row by row. */
  static byRows(data: Float64Array, rows: number, columns: number): Matrix {
    return new Matrix(data, rows, columns, columns, 1);
  }

  /** Where a kernel finds entry (0, 0). */
  get address(): number {
    return this.data.byteOffset + 8 * this.offset;
  }

  get transpose(): Matrix {
    return new Matrix(this.data, this.columns, this.rows, this.columnStride, this.rowStride, this.offset);
  }

  block(row: number, column: number, rows: number, columns: number): Matrix {
    return new Matrix(this.data, rows, columns, this.rowStride, this.columnStride, this.index(row, column));
  }

  index(row: number, column: number): number {
    return this.offset + row * this.rowStride + column * this.columnStride;
  }

  get(row: number, column: number): number {
    return this.data[this.index(row, column)];
  }

  set(row: number, column: number, value: number): void {
    this.data[this.index(row, column)] = value;
  }

  copyFrom(source: Matrix): this {
    const { data, rows, rowStride } = this;
    const { data: sourceData, rowStride: sourceStride } = source;
    for (let j = 0; j < this.columns; j++) {
      let from = source.index(0, j);
      let to = this.index(0, j);
      for (let i = 0; i < rows; i++, from += sourceStride, to += rowStride) data[to] = sourceData[from];
    }
    return this;
  }

  /** Copies the lower triangle of a square matrix onto the upper, tile by tile for the cache's sake. */
  mirrorLower(): this {
    const { data, rows, rowStride, columnStride, offset } = this;
    for (let tile = 0; tile < rows; tile += 16) {
      for (let i = tile + 1; i < rows; i++) {
        for (let j = tile, end = Math.min(i, tile + 16); j < end; j++) {
          data[offset + j * rowStride + i * columnStride] = data[offset + i * rowStride + j * columnStride];
        }
      }
    }
    return this;
  }

  /** Zeroes the entries above the diagonal. */
  clearUpper(): this {
    for (let j = 1; j < this.columns; j++) {
      for (let i = 0; i < Math.min(j, this.rows); i++) this.set(i, j, 0);
    }
    return this;
  }
}
