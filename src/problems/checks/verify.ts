import { InputError, OptionError } from '../../base/errors.js';
import { Run } from '../../base/run.js';
import { checkOptionNames, flag, readSettings, type SettingValues } from '../../base/settings.js';
import { asCertificate, type Certificate, Rejection } from '../../certify/certificate.js';
import { graphHash } from '../../certify/graph-hash.js';
import type { CompactGraph } from '../../graph/compact-graph.js';
import type { GraphInput, WeightOptions } from '../../graph/graphology.js';
import type { QuboInput } from '../../graph/qubo-input.js';
import { Workspace } from '../../linalg/workspace.js';
import { MACHINE_OPTIONS, type MachineOptions } from '../machine-options.js';
import { type Checker, readGraph } from '../problem.js';
import { colorChecker } from './color.js';
import { bisectChecker } from './bisect.js';
import { kCutChecker } from './k-cut.js';
import { maxCutChecker } from './max-cut.js';
import { quboChecker } from './qubo.js';
import { cliqueChecker, stableSetChecker } from './stable-set.js';
import { thetaChecker } from './theta.js';

const CHECKERS: readonly Checker[] = [
  maxCutChecker,
  thetaChecker,
  stableSetChecker,
  cliqueChecker,
  colorChecker,
  bisectChecker,
  kCutChecker,
  quboChecker,
];

export type VerifyOptions = WeightOptions & MachineOptions;

export interface Verdict {
  readonly problem: string;
  /** Whether every claim of the certificate has been proved afresh. */
  readonly valid: boolean;
  /** Why not. */
  readonly reason?: string;
  /** The bound and the solution's value that were proved; null where the certificate has none or is not valid. */
  readonly bound: number | null;
  readonly value: number | null;
  readonly optimal: boolean;
  readonly seconds: number;
}

async function checkIdentity(
  graph: CompactGraph,
  { nodes, edges, sha256 }: Certificate['graph'],
): Promise<void> {
  if (nodes !== graph.order || edges !== graph.size) {
    throw new Rejection(
      `the certificate is for another graph, with ${nodes} nodes and ${edges} edges; ` +
        `this one has ${graph.order} and ${graph.size}`,
    );
  }
  if (sha256 !== (await graphHash(graph))) {
    throw new Rejection('the certificate is for another graph: the edges, the weights or the nodes differ');
  }
}

/**
 * Whether a saved bound and solution hold for a graph. The matrix is rebuilt from the graph and the bound proved
 * again, by none of the code that found it. A false claim gives `valid: false`; only something that is no
 * certificate throws.
 */
export async function verify(
  input: GraphInput | QuboInput,
  stored: Certificate,
  options: VerifyOptions = {},
): Promise<Verdict> {
  checkOptionNames(options, ['getEdgeWeight', 'getNodeWeight', ...Object.keys(MACHINE_OPTIONS)]);
  const machine = readSettings(MACHINE_OPTIONS, options as SettingValues);
  const run = new Run();
  const certificate = asCertificate(stored);
  const { problem, bound, solution } = certificate;
  const checker = CHECKERS.find(({ name }) => name === problem);
  if (!checker) throw new InputError(`the certificate is for the unknown problem "${problem}"`);
  const verdict = (findings: Omit<Verdict, 'problem' | 'seconds'>): Verdict => ({
    problem,
    ...findings,
    seconds: Number(run.seconds.toFixed(4)),
  });

  let stated;
  try {
    checkOptionNames(certificate.options, ['complement', 'unweighted', ...Object.keys(checker.options)]);
    const common = readSettings({ complement: flag(false), unweighted: flag(false) }, certificate.options);
    stated = { ...common, own: readSettings(checker.options, certificate.options) };
  } catch (error) {
    throw error instanceof OptionError ? new InputError(`in the certificate, ${error.message}`) : error;
  }
  try {
    const graph = readGraph(checker.read?.(input) ?? (input as GraphInput), options, stated.unweighted);
    await checkIdentity(graph, certificate.graph);
    await run.execute(
      checker.check({ ...stated, graph, workspace: await Workspace.create(machine) }, certificate),
    );
    return verdict({
      valid: true,
      bound,
      value: solution?.value ?? null,
      optimal: Boolean(solution?.optimal),
    });
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return verdict({ valid: false, reason: error.message, bound: null, value: null, optimal: false });
  }
}
