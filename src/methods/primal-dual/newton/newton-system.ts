import type { Settings, SettingValues } from '../../../base/settings.js';
import type { Work } from '../../../base/work.js';
import type { Workspace } from '../../../linalg/workspace.js';
import type { Program } from '../../../program/program.js';
import type { Task } from '../../method.js';
import type { Pair } from '../cones/cone.js';
import type { ProductCone } from '../cones/product-cone.js';

/** Changes of X, S and y, in the heap. */
export interface Direction extends Pair {
  readonly y: Float64Array;
}

/** b − 𝒜X and C + S − 𝒜ᵀy − 𝒬X, in the heap. */
export interface Residuals {
  readonly primal: Float64Array;
  /** Undefined when it is zero but for rounding. */
  readonly dual: Float64Array | undefined;
}

/**
 * Solves, at the cones' present scaling H,
 *
 *     𝒜ΔX = weight·primal,    𝒜ᵀΔy + 𝒬ΔX − ΔS = weight·dual,    ΔX + H(ΔS) = centring.
 *
 * A solver gives all three changes: ΔX worked out again from Δy would lose the accuracy that the solver has won.
 */
export interface NewtonSystem {
  /** Called once an iteration, before the solves. False if the system cannot be solved. */
  prepare(residuals: Residuals): Work<boolean>;
  /** Tries to meet the first equation to within `accuracy`, and returns the norm of its error. */
  solve(weight: number, centring: Float64Array, accuracy: number, out: Direction): Work<number>;
  /** Figures of the last iteration, for the log. */
  readonly details?: Readonly<Record<string, number>>;
}

/** One value of the setting `newton`. */
export interface NewtonSolver {
  readonly name: string;
  /** Its own keys of `set`. */
  readonly settings: Settings;
  /** Whether it works on the factors of the NT scaling, and so takes no other direction on matrices. */
  readonly needsNt?: boolean;
  /** Whether it takes blocks with a quadratic matrix term or an upper bound. */
  readonly takesKronecker?: boolean;
  /** The embedding to try first, where that is not the usual one. */
  readonly embedding?: 'homogeneous' | 'infeasible';
  /** Whether presolve may spare itself the search for dependent rows. */
  readonly takesDependentRows?: boolean;
  /** Why it does not suit a program, as the rest of a sentence that begins with its name. */
  objection(program: Program): string | undefined;
  /** The memory that it needs beside the cones'. */
  bytes(program: Program, settings: SettingValues): number;
  /** Whether `newton=auto` takes it in place of the Schur matrix, for a program that it suits. */
  isPreferred?(program: Program, workspace: Workspace): boolean;
  /** Whether `newton=auto` turns to it after a stall, for a program that it suits. */
  isRescue?(program: Program): boolean;
  create(space: ProductCone, task: Task): NewtonSystem;
}
