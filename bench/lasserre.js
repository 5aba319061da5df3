// The Lasserre bound on complete graphs with random weights from 0 to 12, as in Habibi, Kočvara and Stingl (2023, §9).
//
//     node bench/lasserre.js DATA [steps|sizes]... [--only REGEXP]
//
// The graphs are generated, so DATA is not read. They are named by nodes and seed, as in 20-1.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { benchArguments, CLI, graphsdp, measure, scratch, showTime, startTable } from './harness.js';

const { wants, select } = benchArguments(['steps', 'sizes']);

/** Writes the graph, and returns the arguments that bound it. */
function lasserreArguments(name) {
  const [nodes, seed] = name.split('-');
  const file = join(scratch, `${name}.txt`);
  execFileSync(process.execPath, [
    CLI,
    'generate',
    'complete',
    nodes,
    '--weights',
    '0..12',
    '--seed',
    seed,
    '--out',
    file,
  ]);
  return ['maxcut', file, '--relaxation', 'lasserre'];
}

/** A run of low-rank-cg. In its log, the steps of conjugate gradients are the last column but one. */
function countSteps(name, settings) {
  const sets = ['newton=low-rank-cg', ...settings].flatMap((setting) => ['--set', setting]);
  const args = [...lasserreArguments(name), '--method', 'primal-dual', ...sets, '--verbose'];
  const run = measure(['sh', '-c', '"$@" 2>&1', 'sh', process.execPath, CLI, ...args], { runs: 1 });
  if (run.status !== 0) throw new Error(`${name} is not solved:\n${run.stdout}`);
  const rows = run.stdout.slice(run.stdout.indexOf('CG steps')).match(/^ +\d+ .*$/gm);
  const steps = rows.reduce((total, row) => total + Number(row.trim().split(/ +/).at(-2)), 0);
  return { ...run, iterations: rows.length, steps };
}

if (wants('steps')) {
  const columns = [
    'Graph',
    'Iterations',
    'Steps',
    'With rank=1',
    'No preconditioner',
    'Ratio',
    'Seconds',
    'MB',
  ];
  const row = startTable('Steps of conjugate gradients with newton=low-rank-cg', columns);
  for (const name of select(['20-1', '20-2', '20-3', '20-4'])) {
    const [usual, rankOne, none] = [[], ['rank=1'], ['preconditioner=none']].map((set) =>
      countSteps(name, set),
    );
    const ratio = (none.steps / usual.steps).toFixed(1);
    row([
      name,
      usual.iterations,
      usual.steps,
      rankOne.steps,
      none.steps,
      ratio,
      showTime(usual),
      usual.megabytes.toFixed(0),
    ]);
  }
}

if (wants('sizes')) {
  const columns = ['Graph', 'Cut', 'Bound', 'Basic bound', 'Method', 'Iterations', 'Seconds', 'MB'];
  const row = startTable('With the defaults', columns);
  for (const name of select(['20-1', '30-1', '40-1', '50-1'])) {
    const args = lasserreArguments(name);
    const basic = graphsdp([...args.slice(0, 2), '--bound-only'], { runs: 1 }).result;
    const run = graphsdp(args, { limit: 1800 });
    const { solution, bound, relaxation } = run.result;
    const found = [solution?.value, bound, basic.bound, relaxation?.method, relaxation?.iterations];
    row([name, ...found, showTime(run), run.megabytes.toFixed(0)]);
  }
}
