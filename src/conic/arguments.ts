// Checks and copies what a caller, who may have no types, gives to the builder.
import { type AbstractMatrix, CholeskyDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../base/errors.js';
import { largestMagnitude } from '../linalg/vectors.js';

/** An ml-matrix matrix, or an array of rows. */
export type MatrixData = AbstractMatrix | readonly ArrayLike<number>[];
/** An ml-matrix matrix of one row or one column, or an array. */
export type VectorData = AbstractMatrix | ArrayLike<number>;

/** What rounding may leave between an entry and its mirror image, relative to the largest entry. */
const ASYMMETRY = 1e-10;

/** By shape, since the caller's copy of ml-matrix may not be ours. */
function isMatrix(data: unknown): data is AbstractMatrix {
  return typeof (data as Partial<AbstractMatrix> | undefined)?.to2DArray === 'function';
}

function isList(data: unknown): data is ArrayLike<unknown> {
  return typeof data === 'object' && Number.isInteger((data as Partial<ArrayLike<unknown>> | null)?.length);
}

/** A wrong argument, as a message names it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return isMatrix(value) ? 'a matrix' : isList(value) ? 'an array' : 'an object';
}

export function finiteNumber(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(`${what} must be a finite number, not ${shown(value)}`);
}

export function wholeNumber(value: number, what: string, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${what} must be a whole number from ${least} to ${most}, not ${shown(value)}`);
}

export function iterableOf<Item>(items: Iterable<Item>, what: string): Iterable<Item> {
  if (typeof items === 'object' && items !== null && Symbol.iterator in items) return items;
  throw new InputError(`${what} must be given as one array`);
}

export function isVector(data: MatrixData | VectorData): data is VectorData {
  return isMatrix(data) ? Math.min(data.rows, data.columns) <= 1 : !isList(data) || !isList(data[0]);
}

export function vectorOf(data: VectorData, length: number, what = 'the vector'): Float64Array {
  if (isMatrix(data) && Math.min(data.rows, data.columns) > 1)
    throw new InputError(`${what} is ${data.rows} by ${data.columns}, but must have one row or one column`);
  const values = isMatrix(data) ? data.to1DArray() : data;
  if (!isList(values)) throw new InputError(`${what} must be an array of numbers, not ${shown(values)}`);
  if (values.length !== length)
    throw new InputError(`${what} has ${values.length} entries, but must have ${length}`);
  const copy = new Float64Array(length);
  for (let i = 0; i < length; i++)
    copy[i] = Number.isFinite(values[i]) ? values[i] : finiteNumber(values[i], `entry ${i} of ${what}`);
  return copy;
}

/** Of a matrix that is not empty. An array of rows is as wide as its first. */
export function shapeOf(data: MatrixData, what: string): { rows: number; columns: number } {
  if (!isMatrix(data) && !(isList(data) && (data.length === 0 || isList(data[0]))))
    throw new InputError(`${what} must be a Matrix or an array of rows`);
  const [rows, columns] = isMatrix(data) ? [data.rows, data.columns] : [data.length, data[0]?.length ?? 0];
  if (rows === 0 || columns === 0) throw new InputError(`${what} is empty`);
  return { rows, columns };
}

/** The entries, row by row. */
export function entriesOf(data: MatrixData, what: string): Float64Array {
  const { rows, columns } = shapeOf(data, what);
  const entries = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++)
    entries.set(
      vectorOf(isMatrix(data) ? data.getRow(i) : data[i], columns, `row ${i} of ${what}`),
      i * columns,
    );
  return entries;
}

/** The entries of a square matrix that equals its transpose times `mirror`, as the copy does exactly. */
export function symmetricOf(data: MatrixData, order: number, what: string, mirror: 1 | -1 = 1): Float64Array {
  const { rows, columns } = shapeOf(data, what);
  if (rows !== order || columns !== order)
    throw new InputError(`${what} is ${rows} by ${columns}, but must be ${order} by ${order}`);
  const entries = entriesOf(data, what);
  const allowed = ASYMMETRY * largestMagnitude(entries);
  for (let i = 0; i < order; i++) {
    for (let j = i; j < order; j++) {
      const [value, image] = [entries[i * order + j], entries[j * order + i]];
      if (Math.abs(value - mirror * image) > allowed) {
        const fault = `${what} is not ${mirror > 0 ? 'symmetric' : 'antisymmetric'}`;
        throw new InputError(`${fault}: it has ${value} at (${i}, ${j}) and ${image} at (${j}, ${i})`);
      }
      entries[i * order + j] = value + (mirror * image - value) / 2;
      entries[j * order + i] = mirror * entries[i * order + j];
    }
  }
  return entries;
}

/** Visits the nonzero entries of such a matrix. */
export function forEachEntry(
  data: MatrixData,
  order: number,
  mirror: 1 | -1,
  visit: (i: number, j: number, value: number) => void,
): void {
  symmetricOf(data, order, mirror > 0 ? 'the matrix' : 'the imaginary part', mirror).forEach(
    (value, at) => value !== 0 && visit(Math.floor(at / order), at % order, value),
  );
}

/** Refuses entries so large that what is computed from them would overflow. */
export function checkMagnitude(entries: Float64Array, most: number, what: string): void {
  const largest = largestMagnitude(entries);
  if (largest > most) throw new InputError(`${what} must be at most ${most} in size, but one is ${largest}`);
}

export function isDiagonal(entries: Float64Array, order: number): boolean {
  return entries.every((value, at) => value === 0 || at % (order + 1) === 0);
}

/** The entries of a positive definite matrix, which may be given as its diagonal. By default it is the identity. */
export function definiteOf(
  data: MatrixData | VectorData | undefined,
  order: number,
  what: string,
): Float64Array {
  const given = data === undefined ? new Float64Array(order).fill(1) : data;
  const entries = isVector(given) ? new Float64Array(order * order) : symmetricOf(given, order, what);
  if (isVector(given)) vectorOf(given, order, what).forEach((value, i) => (entries[i * (order + 1)] = value));
  for (let i = 0; i < order; i++) {
    const [value, place] = [entries[i * (order + 1)], isVector(given) ? `entry ${i}` : `entry (${i}, ${i})`];
    if (value <= 0) throw new InputError(`${place} of ${what} must be positive, not ${value}`);
  }
  if (isDiagonal(entries, order)) return entries;
  // With a margin, so that factorisations that round otherwise succeed too.
  const lowered = Matrix.from1DArray(order, order, entries);
  for (let i = 0; i < order; i++) lowered.set(i, i, lowered.get(i, i) * (1 - 8 * order * Number.EPSILON));
  if (new CholeskyDecomposition(lowered).isPositiveDefinite()) return entries;
  throw new InputError(`${what} must be positive definite, but an eigenvalue is negative or nearly zero`);
}
