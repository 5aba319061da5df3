import { Random } from '../base/random.js';
import { Run } from '../base/run.js';
import type { ValuesOf } from '../base/settings.js';
import { Workspace } from '../linalg/workspace.js';
import type { Status } from '../methods/driver.js';
import type { Task } from '../methods/method.js';
import type { SOLVER_OPTIONS, SolverOptions } from './options.js';

const DEFAULT_TOLERANCE = 1e-6;

/** How a problem that always has a solution can end. */
export type FeasibleStatus = Exclude<Status, 'primal-infeasible' | 'dual-infeasible'>;

/** A task that still lacks its program. */
export type Setup = Omit<Task, 'program' | 'allowedGap' | 'log'>;

/** The clock and the workspace for a cone program, from its options as given and as read. */
export async function startRun(
  options: Omit<SolverOptions, 'method'>,
  {
    tol = DEFAULT_TOLERANCE,
    seed,
    timeLimit,
    threads,
    backend,
  }: Omit<ValuesOf<typeof SOLVER_OPTIONS>, 'method'>,
): Promise<{ run: Run; setup: Setup }> {
  const run = new Run({ ...options, timeLimit });
  const workspace = await Workspace.create({ threads, backend });
  const settings = options.set ?? {};
  return {
    run,
    setup: { workspace, arena: workspace.arena(), tolerance: tol, settings, random: new Random(seed) },
  };
}
