import type { Run } from '../base/run.js';
import type { Settings, SettingValues, ValuesOf } from '../base/settings.js';
import type { Work } from '../base/work.js';
import type { Certificate, StoredSolution } from '../certify/certificate.js';
import type { CompactGraph } from '../graph/compact-graph.js';
import { complement } from '../graph/complement.js';
import { type GraphInput, toCompact, type WeightOptions } from '../graph/graphology.js';
import type { Workspace } from '../linalg/workspace.js';
import type { SEARCH_OPTIONS } from './options.js';
import type { GraphResult } from './result.js';

/** A problem on one graph. */
export interface Instance<Own extends Settings = Settings> {
  /** The graph as given: `complement` has not been applied, so that a problem can avoid building it. */
  readonly graph: CompactGraph;
  readonly complement: boolean;
  /** The values of the problem's own options. */
  readonly own: ValuesOf<Own>;
  readonly workspace: Workspace;
}

/** An instance, and how to solve it. The options have been checked. */
export interface Job<Own extends Settings = Settings> extends Instance<Own>, ValuesOf<typeof SEARCH_OPTIONS> {
  readonly run: Run;
  readonly method: string;
  /** The search's name; empty for a problem that has none. */
  readonly search: string;
  readonly settings: SettingValues;
  readonly tolerance: number;
  readonly seed: number;
  /** What to start from, unchecked. The certificate is there only if it is for this very instance. */
  readonly start: { readonly solution?: StoredSolution; readonly certificate?: Certificate };
  /** Takes the warnings of the run. */
  readonly warnings: string[];
}

export interface Answer<Solution> extends Pick<
  GraphResult<Solution>,
  'status' | 'bound' | 'relaxation' | 'solution'
> {
  /** The fields that a certificate needs beside bound and solution. Called only if one is wanted. */
  readonly evidence?: () => Partial<Certificate>;
}

/** A graph problem. `solveProblem` does what all have in common. */
export interface Problem<Solution, Own extends Settings = Settings> {
  readonly name: string;
  /** Its own options. They define the problem, and so are recorded in a certificate. */
  readonly options: Own;
  /** Those of them that a certificate to start from need not share. */
  readonly startIgnores?: readonly string[];
  /** The first is the default. */
  readonly searches: readonly { readonly name: string; readonly settings: Settings }[];
  solve(job: Job<Own>): Work<Answer<Solution>>;
}

/** The other half of a problem. It lives in `checks/`, which may use none of `methods/`. */
export interface Checker<Own extends Settings = Settings> {
  readonly name: string;
  readonly options: Own;
  /** For a problem whose input is no graph: the graph that stands for it. */
  readonly read?: (input: unknown) => CompactGraph;
  /** Proves every claim of a certificate afresh, or throws a Rejection. */
  check(instance: Instance<Own>, certificate: Certificate): Work<void>;
}

/** The graph that the problem is about. */
export function effectiveGraph({ graph, complement: wanted }: Instance): CompactGraph {
  return wanted ? complement(graph) : graph;
}

export function readGraph(input: GraphInput, options: WeightOptions, unweighted: boolean): CompactGraph {
  return toCompact(input, unweighted ? { getEdgeWeight: null, getNodeWeight: null } : options);
}
