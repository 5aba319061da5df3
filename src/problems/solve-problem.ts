import { InputError, OptionError } from '../base/errors.js';
import { Run } from '../base/run.js';
import {
  checkSettings,
  choice,
  readSettings,
  readValue,
  type Settings,
  type SettingValues,
} from '../base/settings.js';
import {
  asCertificate,
  type Certificate,
  CERTIFICATE_FORMAT,
  checkVersion,
  FORMAT_VERSION,
  isRecord,
  Rejection,
  type StoredSolution,
} from '../certify/certificate.js';
import { graphHash } from '../certify/graph-hash.js';
import type { GraphInput } from '../graph/graphology.js';
import { Workspace } from '../linalg/workspace.js';
import { settingOwners } from '../methods/choice.js';
import {
  defaultTolerance,
  GRAPH_OPTIONS,
  readOptions,
  SEARCH_OPTIONS,
  type SearchOptions,
} from './options.js';
import { idleSettingWarnings } from './idle-settings.js';
import { type Job, type Problem, readGraph } from './problem.js';
import type { GraphResult } from './result.js';

/** What a certificate is about. */
type Subject = Pick<Certificate, 'problem' | 'graph' | 'options'>;

async function readStart(
  start: unknown,
  subject: () => Promise<Subject>,
  ignored: readonly string[],
  warnings: string[],
): Promise<Job['start']> {
  if (start === undefined) return {};
  if (!isRecord(start)) throw new OptionError('start must be a result, a certificate or a solution file');
  checkVersion(start);
  const solution = start.solution as StoredSolution | undefined;
  const stored = start.format === CERTIFICATE_FORMAT ? start : start.certificate;
  if (stored === undefined) {
    if (solution === undefined) throw new InputError('the start holds neither a solution nor a certificate');
    return { solution };
  }
  const certificate = asCertificate(stored);
  const { problem, graph, options } = await subject();
  const sameOptions = Object.keys(options).every(
    (key) => ignored.includes(key) || certificate.options[key] === options[key],
  );
  if (certificate.problem === problem && certificate.graph.sha256 === graph.sha256 && sameOptions) {
    return { solution, certificate };
  }
  if (solution === undefined) throw new InputError('the start is a certificate for another graph or problem');
  warnings.push('the start is a certificate for another graph or problem, so only its solution is used');
  return { solution };
}

/** Checks the options, reads the graph, runs the problem and puts the result together. */
export async function solveProblem<Solution extends StoredSolution | undefined, Own extends Settings>(
  problem: Problem<Solution, Own>,
  input: GraphInput,
  options: SearchOptions<string> = {},
): Promise<GraphResult<Solution>> {
  const searchNames = problem.searches.map(({ name }) => name);
  const others = ['start', 'getEdgeWeight', 'getNodeWeight', ...Object.keys(problem.options)];
  if (searchNames.length > 0) others.push('search', ...Object.keys(SEARCH_OPTIONS));
  const common = readOptions(GRAPH_OPTIONS, options, others);
  const own = readSettings(problem.options, options as SettingValues);
  const searching = readSettings(SEARCH_OPTIONS, options as SettingValues);
  if (searching.boundOnly && searching.noBound) {
    throw new OptionError('skipping both the search and the bound leaves nothing to do');
  }
  const search = readValue('search', choice(searchNames[0] ?? '', ...searchNames.slice(1)), options.search);
  const settings = options.set ?? {};
  const searches = problem.searches.filter(({ name }) => name === search);
  checkSettings(settings, [...settingOwners(common.method), ...searches]);

  const run = new Run({ ...options, timeLimit: common.timeLimit });
  const graph = readGraph(input, options, common.unweighted);
  const { complement, unweighted } = common;
  const warnings = [...graph.warnings];
  let hash: string | undefined;
  const subject = async (): Promise<Subject> => ({
    problem: problem.name,
    graph: { nodes: graph.order, edges: graph.size, sha256: (hash ??= await graphHash(graph)) },
    options: { complement, unweighted, ...(own as Subject['options']) },
  });
  const job: Job<Own> = {
    ...searching,
    graph,
    complement,
    own,
    workspace: await Workspace.create(common),
    run,
    method: common.method,
    search,
    settings,
    tolerance: common.tol ?? defaultTolerance(graph.order),
    seed: common.seed,
    start: await readStart(options.start, subject, problem.startIgnores ?? [], warnings),
    warnings,
  };
  const { status, evidence, ...found } = await run.execute(problem.solve(job)).catch((error: unknown) => {
    throw error instanceof Rejection
      ? new InputError(`the start does not fit this graph: ${error.message}`)
      : error;
  });

  warnings.push(...idleSettingWarnings(settings, found.relaxation?.method, searches));
  const edges = complement ? (graph.order * (graph.order - 1)) / 2 - graph.size : graph.size;
  const { bound, solution } = found;
  const certificate: Certificate | false = common.certificate && {
    format: CERTIFICATE_FORMAT,
    version: FORMAT_VERSION,
    ...(await subject()),
    bound,
    ...evidence?.(),
    ...(solution && { solution }),
  };
  return {
    problem: problem.name,
    status,
    graph: { nodes: graph.order, edges: Math.abs(edges) },
    ...found,
    ...(certificate && { certificate }),
    warnings,
    seconds: Number(run.seconds.toFixed(4)),
  };
}
