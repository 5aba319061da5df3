import { InputError } from '../src/base/errors.js';
import { FORMAT_VERSION, SOLUTION_FORMAT, type StoredSolution } from '../src/certify/certificate.js';
import type { CompactGraph } from '../src/graph/compact-graph.js';
import type { GraphOptions } from '../src/problems/options.js';
import type { GraphResult } from '../src/problems/result.js';
import { writeFileSafely } from './files.js';
import { inputName, loadGraphs } from './input.js';
import { blame, readDocuments } from './json-files.js';
import { checkOutputs } from './outputs.js';
import { resultText, type Wording } from './result-text.js';
import type { ProblemFlags } from './solver-options.js';
import { supervise } from './solving.js';

/** The flags that are the CLI's own. All others go to the library under the same names. */
const CLI_ONLY = ['json', 'out', 'quiet', 'verbose', 'format', 'weight', 'certificate', 'start', 'bound'];

/** Runs a problem on each graph of a file, prints the results, and writes a JSON line for each to the output files. */
export async function solveGraphs<Result extends GraphResult<StoredSolution | undefined>>(
  file: string,
  flags: ProblemFlags,
  solve: (graph: CompactGraph, options: GraphOptions) => Promise<Result>,
  wording: Wording<Result>,
  load = loadGraphs,
): Promise<void> {
  checkOutputs([file], { '--out': flags.out, '--certificate': flags.certificate });
  const starts = flags.start === undefined ? undefined : await readDocuments(flags.start);
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => !CLI_ONLY.includes(name)));
  if (flags.bound === false) options.noBound = true;
  if (flags.certificate !== undefined) options.certificate = true;
  const name = `${flags.complement ? 'the complement of ' : ''}${inputName(file)}`;
  const solutions: string[] = [];
  const certificates: string[] = [];

  let count = 0;
  try {
    for await (const graph of load(file, flags)) {
      if (starts && count >= starts.length) {
        throw new InputError(`there is no start for graph ${count + 1}`, { file: flags.start });
      }
      const start = starts?.[count++] as GraphOptions['start'];
      const { certificate, ...result } = await supervise(flags, (controls) =>
        solve(graph, { ...options, ...controls, start }),
      ).catch((error: unknown) => {
        throw blame(error, flags.start ?? file);
      });
      process.stdout.write(
        flags.json ? `${JSON.stringify(result)}\n` : resultText(name, result as Result, wording),
      );
      if (flags.out !== undefined) {
        solutions.push(
          `${JSON.stringify({ format: SOLUTION_FORMAT, version: FORMAT_VERSION, ...result })}\n`,
        );
      }
      if (certificate) {
        const reading = { format: flags.format, weight: flags.weight };
        certificates.push(`${JSON.stringify({ ...certificate, reading })}\n`);
      }
      if (result.status === 'interrupted' || process.stdout.errored) break;
    }
  } finally {
    if (flags.out !== undefined && solutions.length > 0) writeFileSafely(flags.out, solutions);
    if (flags.certificate !== undefined && certificates.length > 0)
      writeFileSafely(flags.certificate, certificates);
  }
}
