// The time and memory that `graphsdp report` needs for 10,000 lines, in each format.
//
//   node bench/report.js
//
// The lines are those of a small real experiment, repeated under other instances' names with other times.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CLI, measure, scratch, showTime, startTable } from './harness.js';

const LINES = 10_000;
const MOST_MEGABYTES = 500;

const [seedFile, results] = ['seed.jsonl', 'results.jsonl'].map((name) => join(scratch, name));
const graph = resolve(import.meta.dirname, '../graphs/random-60.txt');
const grid = ['--methods', 'mixing,speedp,admm,primal-dual', '--seeds', '1,2', '--search-time', '0.01'];
execFileSync(process.execPath, [CLI, 'experiment', 'maxcut', graph, ...grid, '--quiet', '--out', seedFile]);
const runs = readFileSync(seedFile, 'utf8').trim().split('\n');

const lines = Array.from({ length: LINES }, (_, k) => {
  const record = JSON.parse(runs[k % runs.length]);
  const name = `graph-${Math.floor(k / runs.length)}`;
  record.instance = { name, file: name, sha256: createHash('sha256').update(name).digest('hex') };
  record.result.seconds *= 2 + Math.sin(k);
  return `${JSON.stringify(record)}\n`;
});
writeFileSync(results, lines.join(''));

const row = startTable(`report of ${LINES} lines`, ['Format', 'Seconds', 'Peak MB', 'Output MB']);
for (const format of ['html', 'md', 'csv', 'tex']) {
  const out = join(scratch, `report.${format}`);
  const run = measure([process.execPath, CLI, 'report', results, '--out', out], { runs: 1 });
  row([format, showTime(run), run.megabytes.toFixed(0), (statSync(out).size / 1e6).toFixed(1)]);
  if (run.status !== 0 || !(run.megabytes < MOST_MEGABYTES)) process.exitCode = 1;
}
