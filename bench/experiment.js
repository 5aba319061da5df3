// How much sooner two jobs finish a grid of one-second runs than one does, locally and through Redis.
// Usage: node bench/experiment.js DATA [local|redis]...   (it reads nothing from DATA)
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { benchArguments, CLI, graphsdp, measure, scratch, startTable } from './harness.js';
import { startRedis } from './redis-server.js';

const RUNS = 20;
const TARGET = 1.7;
const GRAPH = join(scratch, 'graph.txt');

const { wants } = benchArguments(['local', 'redis']);
spawnSync(process.execPath, [CLI, 'generate', 'random', '2000', '--edges', '20000', '--out', GRAPH]);

/** A fixed amount of work. Runs that watched a clock would take one second even on half a core. */
const runOptions = (sweeps) => ['--no-bound', '--threads', '1', '--set', `sweeps=${sweeps}`];

function sweepsInOneSecond() {
  let sweeps = 5000;
  for (let round = 0; round < 2; round++) {
    const { result } = graphsdp(['maxcut', GRAPH, ...runOptions(sweeps)], { runs: 1 });
    sweeps = Math.round(sweeps / result.seconds);
  }
  return sweeps;
}

const work = runOptions(sweepsInOneSecond());

/** Times the whole command, and checks that every run finished. */
function timeGrid(name, place) {
  const out = join(scratch, `${name}.jsonl`);
  const grid = ['experiment', 'maxcut', GRAPH, ...work, '--seeds', `1..${RUNS}`, '--out', out, ...place];
  const { seconds } = measure([process.execPath, CLI, ...grid], { runs: 1 });
  const records = readFileSync(out, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const finished = records.filter(({ outcome }) => outcome === 'finished');
  if (finished.length !== RUNS) throw new Error(`${name}: ${finished.length} of ${RUNS} runs finished`);
  return { seconds, perRun: finished.reduce((total, record) => total + record.seconds, 0) / RUNS };
}

function locally(jobs) {
  return timeGrid(`local-${jobs}`, ['--jobs', String(jobs)]);
}

async function throughRedis(jobs) {
  const redis = await startRedis();
  // The environment that `measure` gives the local runs.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const worker = spawn(process.execPath, [CLI, 'worker', '--queue', redis.url, '--jobs', String(jobs)], {
    env,
  });
  const closed = once(worker, 'close');
  try {
    await once(worker.stderr, 'data');
    return timeGrid(`redis-${jobs}`, ['--queue', redis.url]);
  } finally {
    worker.kill();
    await closed;
    await redis.stop();
  }
}

const columns = ['Where', 'One run (s)', 'One job (s)', 'Two jobs (s)', 'Ratio', `At least ${TARGET}`];
const row = startTable(`${RUNS} single-thread runs`, columns);
for (const [where, time] of Object.entries({ local: locally, redis: throughRedis })) {
  if (!wants(where)) continue;
  const [one, two] = [await time(1), await time(2)];
  const ratio = one.seconds / two.seconds;
  const figures = [one.perRun, one.seconds, two.seconds, ratio].map((figure) => figure.toFixed(2));
  row([where, ...figures, ratio >= TARGET ? 'yes' : 'no']);
}
