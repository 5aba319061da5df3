// The problems that an experiment can run, each from the bytes of a file to a result.
import { InputError, OptionError } from '../base/errors.js';
import { choice, readValue, type Settings } from '../base/settings.js';
import type { StoredSolution } from '../certify/certificate.js';
import { readProgram } from '../formats/program/read.js';
import { type QuboFormat, readQubo } from '../formats/qubo/read.js';
import { openGraphFile } from '../formats/read.js';
import type { CompactGraph } from '../graph/compact-graph.js';
import { bisectProblem } from '../problems/bisect.js';
import { colorProblem } from '../problems/color.js';
import { solveProgram } from '../problems/cone-program.js';
import { kCutProblem } from '../problems/k-cut.js';
import { maxCutProblem } from '../problems/max-cut.js';
import { GRAPH_OPTIONS, SOLVER_OPTIONS, type SolverOptions } from '../problems/options.js';
import type { Problem } from '../problems/problem.js';
import { quboProblem } from '../problems/qubo.js';
import { solveProblem } from '../problems/solve-problem.js';
import { setProblem } from '../problems/stable-set-problem.js';
import { thetaProblem } from '../problems/theta.js';
import type { RunResult } from './record.js';

export interface Reading {
  /** For messages, and as a hint at the format. It is never opened. */
  readonly file?: string;
  readonly format?: string;
  readonly weight?: string;
  readonly unweighted?: boolean;
}

export interface ExperimentProblem {
  readonly name: string;
  /** Every option that a run may have, but for `set` and those of a search. */
  readonly options: Settings;
  /** The first is the default. */
  readonly searches: Problem<unknown>['searches'];
  /** Whether its files hold graphs. */
  readonly takesGraphs?: boolean;
  /** Reads an instance, and returns its solver. */
  open(bytes: Uint8Array, reading: Reading): Promise<(options: SolverOptions) => Promise<RunResult>>;
}

const NAME = {
  fallback: undefined,
  expected: 'a name',
  parse: (given: unknown): string | undefined => (typeof given === 'string' ? given : undefined),
};

async function readOnlyGraph(bytes: Uint8Array, reading: Reading): Promise<CompactGraph> {
  const [graph, another] = (await openGraphFile(bytes, reading)).graphs;
  if (!another) return graph;
  throw new InputError(
    'the file holds several graphs; give each its own file, or convert it to graph6',
    reading,
  );
}

function onGraphs<Solution extends StoredSolution | undefined, Own extends Settings>(
  problem: Problem<Solution, Own>,
): ExperimentProblem {
  const { complement, unweighted } = GRAPH_OPTIONS;
  return {
    name: problem.name,
    options: { ...SOLVER_OPTIONS, ...problem.options, complement, unweighted, format: NAME, weight: NAME },
    searches: problem.searches,
    takesGraphs: true,
    async open(bytes, reading) {
      const graph = await readOnlyGraph(bytes, reading);
      return (options) => solveProblem(problem, graph, options) as Promise<RunResult>;
    },
  };
}

const onMatrices: ExperimentProblem = {
  name: quboProblem.name,
  options: { ...SOLVER_OPTIONS, ...quboProblem.options, format: NAME },
  searches: quboProblem.searches,
  async open(bytes, { file, format }) {
    const form = await readQubo(bytes, { file, format: format as QuboFormat });
    return (options) => solveProblem(quboProblem, form, options);
  },
};

const onPrograms: ExperimentProblem = {
  name: 'solve',
  options: SOLVER_OPTIONS,
  searches: [],
  async open(bytes, { file }) {
    const program = await readProgram(bytes, file);
    return async (options) => (await solveProgram(program, options)).result;
  },
};

const PROBLEMS: readonly ExperimentProblem[] = [
  onGraphs(maxCutProblem),
  onGraphs(thetaProblem),
  onGraphs(setProblem('stable-set')),
  onGraphs(setProblem('clique')),
  onGraphs(colorProblem),
  onGraphs(bisectProblem),
  onGraphs(kCutProblem),
  onMatrices,
  onPrograms,
];

export function problemNamed(given: string): ExperimentProblem {
  const [first, ...others] = PROBLEMS.map(({ name }) => name);
  const wanted = readValue('the problem', choice(first, ...others), given);
  return PROBLEMS.find(({ name }) => name === wanted)!;
}

/** Refuses options that no file could be read with. Every reader checks those before it looks at the contents. */
export async function checkReading(problem: ExperimentProblem, reading: Reading): Promise<void> {
  await problem.open(new Uint8Array(), reading).catch((error: unknown) => {
    if (error instanceof OptionError) throw error;
  });
}
