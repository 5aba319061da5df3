// A point of the homogeneous model (Andersen, Roos and Terlaky, 2003, (7); with 𝒬, Andersen and Ye, 1999):
//
//     𝒜X = τb,    S = 𝒜ᵀy + 𝒬X − τC,    κ = C•X − bᵀy − X•𝒬X/τ.
//
// The infeasible method is the case in which τ stays one and κ zero.
import { UNIT_ROUNDOFF } from '../../base/rounding.js';
import { innerProduct, objectiveNorm } from '../../program/residuals.js';
import type { Sides } from './cones/cone.js';
import type { ProductCone } from './cones/product-cone.js';
import type { Residuals } from './newton/newton-system.js';

/** What a point is worth, after division by τ. */
export interface Standing {
  /** The objective values, with the offset. */
  readonly values: Sides;
  /** The residuals, relative to b and C. */
  readonly infeasibility: Sides;
  /** The larger of X•S and the difference of the values. */
  readonly gap: number;
  /** How far y is from a ray that proves the primal infeasible, and X from one for the dual. */
  readonly rayError: Sides;
}

export class Point {
  readonly y: Float64Array;
  tau = 1;
  kappa = 0;
  /** These three are as of the last call of `measure`. */
  mu = 0;
  residuals: Residuals;
  /** κ + bᵀy + X•𝒬X/τ − C•X */
  gapResidual = 0;
  /** 𝒬X, if there is curvature, and X•𝒬X. */
  readonly gradient: Float64Array | undefined;
  quadratic = 0;
  private readonly dualResidual: Float64Array;
  private readonly dataSize: Sides;
  /** The norm of the upper bounds, whose equations X + V = τU the cones keep. */
  private readonly boundSize: number;

  constructor(
    readonly space: ProductCone,
    readonly isHomogeneous: boolean,
  ) {
    const { arena, program } = space;
    this.y = arena.floats(program.rhs.length);
    this.dualResidual = space.newVector();
    this.residuals = { primal: arena.floats(program.rhs.length), dual: this.dualResidual };
    this.gradient = program.blocks.some(({ curvature, curvatureMatrix }) => curvature ?? curvatureMatrix)
      ? space.newVector()
      : undefined;
    this.dataSize = {
      primal: Math.sqrt(innerProduct(program.rhs, program.rhs)),
      dual: objectiveNorm(program),
    };
    this.boundSize = Math.sqrt(
      program.blocks.reduce((total, { upperBound = [] }) => total + innerProduct(upperBound, upperBound), 0),
    );
  }

  /** The number of products that μ is the mean of. */
  get degree(): number {
    return Math.max(1, this.space.degree + (this.isHomogeneous ? 1 : 0));
  }

  /** Works out the residuals and μ. */
  measure(): Standing {
    const { space, y, tau, kappa, dualResidual, dataSize } = this;
    const { vectors } = space.workspace;
    const { x, s } = space.point;
    const { rhs, offset } = space.program;
    const { primal } = this.residuals;
    space.values(x, primal);
    const valuesNorm = vectors.norm(primal) + tau * this.boundSize;
    for (let i = 0; i < rhs.length; i++) primal[i] = tau * rhs[i] - primal[i];

    space.combine(y, -tau, dualResidual);
    vectors.combine(dualResidual, 1, s, -1, dualResidual);
    space.cancelBounds(dualResidual);
    if (this.gradient) {
      this.quadratic = space.addCurvature(x, 1, this.gradient.fill(0));
      vectors.add(dualResidual, -1, this.gradient);
    }
    const dualNorm = vectors.norm(dualResidual);
    const isNoise = dualNorm <= 2 * UNIT_ROUNDOFF * vectors.norm(s);
    this.residuals = { primal, dual: isNoise ? undefined : dualResidual };

    const [cost, product] = [space.cost(x), vectors.dot(x, s)];
    const dualCost = innerProduct(rhs, y) + space.boundCost(s);
    const curved = this.gradient ? vectors.norm(this.gradient) : 0;
    const penalty = this.quadratic / (2 * tau);
    // Free variables alone have no products, but their regularisation needs a μ.
    this.mu = Math.abs(product + tau * kappa) / this.degree || UNIT_ROUNDOFF ** 0.5;
    this.gapResidual = kappa + dualCost + 2 * penalty - cost;
    const values = { primal: (cost - penalty) / tau + offset, dual: (dualCost + penalty) / tau + offset };
    return {
      values,
      infeasibility: {
        primal: vectors.norm(primal) / tau / (1 + dataSize.primal),
        dual: dualNorm / tau / (1 + dataSize.dual),
      },
      gap: Math.max(Math.abs(product) / tau ** 2, Math.abs(values.dual - values.primal)),
      rayError: {
        primal: dualCost < 0 ? (dualNorm + curved + tau * dataSize.dual) / -dualCost : Infinity,
        dual: cost > 0 ? (valuesNorm + curved) / cost : Infinity,
      },
    };
  }
}
