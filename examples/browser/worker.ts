// Reads, solves and lays out one graph, away from the page's thread.
import { bisect, clique, color, type CompactGraph, maxCut, type Progress, stableSet, theta } from 'graphsdp';
import { readGraph } from 'graphsdp/formats';
import { paley, petersen, random, torus } from 'graphsdp/generators';
import { layOut } from './layout.js';
import type { Moment, Reply, Request, Result, Task } from './messages.js';
import type { ProblemName, SampleName } from './problems.js';

interface Controls {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

const SOLVERS: Record<ProblemName, (graph: CompactGraph, controls: Controls) => Promise<Result>> = {
  maxcut: maxCut,
  bisect,
  'stable-set': stableSet,
  clique,
  color,
  theta,
};

const GENERATORS: Record<SampleName, () => CompactGraph> = {
  torus: () => torus([20, 20], { weights: 'signs' }),
  petersen: () => petersen(),
  paley: () => paley(61),
  random: () => random(250, { edges: 750 }),
  large: () => torus([300, 300], { weights: 'signs' }),
};

/** The other problems iterate on a reduced graph, whose figures are not on the scale of their bound. */
const WITH_ESTIMATES: readonly ProblemName[] = ['maxcut', 'bisect', 'theta'];

const controller = new AbortController();

function reply(message: Reply): void {
  postMessage(message);
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Passes on each new stage and bound, and otherwise ever fewer of a run's many reports, but always the latest. */
function progressSender(problem: ProblemName): Controls['onProgress'] {
  let sent: Moment | undefined;
  let timer: number | undefined;
  const send = (moment: Moment): void => reply({ type: 'progress', moment: (sent = moment) });
  return ({ stage, seconds, bound, value, iteration }) => {
    const isComparable = iteration && stage === 'relaxation' && WITH_ESTIMATES.includes(problem);
    const estimate = isComparable ? (iteration.primal ?? iteration.dual) : null;
    const moment = { stage, seconds, bound, value, estimate };
    clearTimeout(timer);
    const isNews = sent?.stage !== stage || sent.bound !== bound;
    if (isNews || seconds >= sent!.seconds + Math.min(0.25, 0.02 * seconds)) send(moment);
    else timer = setTimeout(send, 50, moment);
  };
}

async function solve({ source, problem }: Task): Promise<void> {
  const graph =
    source instanceof File
      ? await readGraph(await source.arrayBuffer(), { file: source.name })
      : GENERATORS[source]();
  const result = await SOLVERS[problem](graph, {
    signal: controller.signal,
    onProgress: progressSender(problem),
  });
  reply({ type: 'result', result });
  try {
    reply({ type: 'drawing', graph: await layOut(graph, problem, result) });
  } catch (error) {
    reply({ type: 'no-drawing', reason: reasonOf(error) });
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  if (data === 'cancel') controller.abort();
  else solve(data).catch((error: unknown) => reply({ type: 'error', message: reasonOf(error) }));
});
