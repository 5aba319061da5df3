import { InputError, OptionError } from '../base/errors.js';
import { isRecord } from '../certify/certificate.js';
import { MAX_TOTAL_ORDER } from '../formats/program/limits.js';
import type { ConeKind } from '../program/program.js';
import { definiteOf, type MatrixData, type VectorData, wholeNumber } from './arguments.js';
import { type Expression, toExpression } from './expression.js';
import { HermitianVariable, MatrixVariable, type Variable, VectorVariable } from './variables.js';

/** A constraint of a program, by which to ask a solution for its multiplier. */
export class Constraint {
  /** @internal The constraint is difference + slack·t = 0 for some t ≥ 0. */
  constructor(
    /** @internal */
    readonly difference: Expression,
    /** @internal */
    readonly slack: -1 | 0 | 1,
  ) {}
}

/**
 * A program in the making: variables in cones, linear constraints and an objective.
 *
 * @example
 * const program = new ConeProgram();
 * const X = program.semidefinite(2);
 * program.equal(X.trace(), 1);
 * program.maximize(X.dot([[1, 2], [2, 1]]));
 * const { objective } = await solve(program); // 3, the largest eigenvalue
 */
export class ConeProgram {
  /** @internal */
  readonly variables: Variable[] = [];
  /** @internal */
  readonly constraints: Constraint[] = [];
  /** @internal 1 to maximise. */
  sense: 1 | -1 = -1;
  /** @internal */
  objective: Expression = toExpression(0);

  /**
   * A symmetric positive semidefinite matrix X. Under an `upperBound` U, U − X is semidefinite too. U is positive
   * definite, and may be given as its diagonal.
   */
  semidefinite(
    order: number,
    options: { readonly upperBound?: MatrixData | VectorData } = {},
  ): MatrixVariable {
    checkedSize(order);
    if (!isRecord(options) || Object.keys(options).some((key) => key !== 'upperBound'))
      throw new OptionError('a semidefinite matrix takes its order, and at most the option upperBound');
    const given: MatrixData | VectorData | undefined = options.upperBound;
    const bound = given === undefined ? undefined : definiteOf(given, order, 'the upper bound');
    return this.declare(new MatrixVariable(order, bound));
  }

  /** A complex Hermitian positive semidefinite matrix. */
  hermitian(order: number): HermitianVariable {
    return this.declare(new HermitianVariable('semidefinite', checkedSize(order), 2 * order));
  }

  /** A vector with x ≥ 0. */
  nonnegative(length: number): VectorVariable {
    return this.vector('nonnegative', length);
  }

  /** A vector of any sign. */
  free(length: number): VectorVariable {
    return this.vector('free', length);
  }

  /** A vector with x₀ ≥ ‖(x₁, …)‖. */
  secondOrder(length: number): VectorVariable {
    return this.vector('second-order', length);
  }

  /** A vector with 2x₀x₁ ≥ ‖(x₂, …)‖² and x₀, x₁ ≥ 0. */
  rotated(length: number): VectorVariable {
    return this.vector('rotated', checkedSize(length, 2));
  }

  /** left = right */
  equal(left: Expression | number, right: Expression | number): Constraint {
    return this.constrain(left, right, 0);
  }

  /** left ≤ right */
  atMost(left: Expression | number, right: Expression | number): Constraint {
    return this.constrain(left, right, 1);
  }

  /** left ≥ right */
  atLeast(left: Expression | number, right: Expression | number): Constraint {
    return this.constrain(left, right, -1);
  }

  /** Replaces the objective. It may be a convex quadratic. Without one, any feasible point is a solution. */
  minimize(objective: Expression | number): void {
    [this.objective, this.sense] = [toExpression(objective), -1];
  }

  /** Replaces the objective. It may be a concave quadratic. */
  maximize(objective: Expression | number): void {
    [this.objective, this.sense] = [toExpression(objective), 1];
  }

  private vector(kind: ConeKind, length: number): VectorVariable {
    return this.declare(new VectorVariable(kind, checkedSize(length)));
  }

  private declare<Declared extends Variable>(variable: Declared): Declared {
    this.variables.push(variable);
    return variable;
  }

  private constrain(
    left: Expression | number,
    right: Expression | number,
    slack: Constraint['slack'],
  ): Constraint {
    const constraint = new Constraint(toExpression(left).minus(right), slack);
    if (constraint.difference.isQuadratic)
      throw new InputError(
        'a constraint must be linear; write a quadratic one with a second-order or rotated cone',
      );
    this.constraints.push(constraint);
    return constraint;
  }
}

function checkedSize(size: number, least = 1): number {
  return wholeNumber(size, "a variable's size", least, MAX_TOTAL_ORDER);
}
