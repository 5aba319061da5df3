import type { Workspace } from '../../linalg/workspace.js';
import type { Iterate, PrimalBlock } from '../../program/program.js';
import { writeCsdpSolution } from './csdp-solution.js';
import type { FilePoint, ProgramFile } from './program-file.js';

const HEADING = { format: 'graphsdp-program-solution', version: 1 };

function entryOf(x: PrimalBlock | undefined, i: number, j: number): number {
  if (!x) return 0;
  if (x.form !== 'factor') return x.form === 'vector' ? x.vector[i] : x.matrix.get(i, j);
  let total = 0;
  for (let k = 0; k < x.factor.columns; k++) total += x.factor.get(i, k) * x.factor.get(j, k);
  return total;
}

/** CSDP's format for an SDPA file, and for the others JSON with the file's own variables. */
export function writeSolution(
  workspace: Workspace,
  { format, program, describe }: ProgramFile,
  iterate: Iterate,
  status: string,
): Iterable<string> {
  if (!describe) return writeCsdpSolution(workspace, program, iterate);
  const point: FilePoint = {
    y: iterate.dual,
    x: ({ block, first }, i, j = i) => entryOf(iterate.primal?.[block], first + i, first + j),
    isRay: status.endsWith('infeasible'),
  };
  return [`${JSON.stringify({ ...HEADING, source: format, status, ...describe(point) })}\n`];
}
