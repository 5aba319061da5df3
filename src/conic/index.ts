export type { SolverOptions } from '../problems/options.js';
export type { MatrixData, VectorData } from './arguments.js';
export { ConeProgram, type Constraint } from './cone-program.js';
export { enclosingBall, type EnclosingBallOptions, type EnclosingBallResult } from './enclosing-ball.js';
export { type Expression, sum } from './expression.js';
export { type ComplexMatrix, type Solution, solve } from './solve.js';
export type { HermitianVariable, MatrixVariable, Triplet, VectorVariable } from './variables.js';
export {
  nearestCorrelation,
  type NearestCorrelationOptions,
  type NearestCorrelationResult,
} from './nearest-correlation.js';
