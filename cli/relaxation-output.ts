// `convert --problem`: a problem's relaxation as an SDPA file.
import { InputError, OptionError } from '../src/base/errors.js';
import { choice, readSettings, readValue, type SettingValues } from '../src/base/settings.js';
import { signStatement, writeRelaxation } from '../src/formats/program/relaxation-writer.js';
import { CompactGraph } from '../src/graph/compact-graph.js';
import { complement } from '../src/graph/complement.js';
import type { QuadraticForm } from '../src/graph/quadratic-form.js';
import { K_CUT_OPTIONS, statedInstance } from '../src/problems/checks/k-cut.js';
import { MAX_CUT_OPTIONS } from '../src/problems/checks/max-cut.js';
import { THETA_OPTIONS } from '../src/problems/checks/theta.js';
import { bisectionRelaxation } from '../src/relaxations/bisection.js';
import { kCutRelaxation } from '../src/relaxations/k-cut.js';
import { lasserreRelaxation } from '../src/relaxations/lasserre.js';
import { maxCutRelaxation } from '../src/relaxations/max-cut.js';
import { quboRelaxation, reduceToCut } from '../src/relaxations/qubo.js';
import type { Relaxation } from '../src/relaxations/relaxation.js';
import { checkNodeWeights } from '../src/relaxations/theta-parts.js';
import { thetaRelaxation } from '../src/relaxations/theta.js';
import { saveText } from './graph-output.js';
import { type GraphOptions, inputName, openGraphs } from './input.js';
import { loadForm } from './qubo-input.js';

export interface RelaxationFlags extends GraphOptions {
  readonly problem?: string;
}

interface Exportable {
  /** The flags that only this problem takes, by their names in the library. */
  readonly flags?: readonly string[];
  /** Reads the input, if that is no graph file. */
  readonly load?: (file: string, options: GraphOptions) => Promise<CompactGraph>;
  readonly relax: (graph: CompactGraph, given: SettingValues) => Relaxation;
}

function maxCut(graph: CompactGraph, given: SettingValues): Relaxation {
  const { relaxation } = readSettings(MAX_CUT_OPTIONS, given);
  return relaxation === 'lasserre' ? lasserreRelaxation(graph) : maxCutRelaxation(graph);
}

function theta(graph: CompactGraph, given: SettingValues): Relaxation {
  checkNodeWeights(graph);
  return thetaRelaxation(graph, readSettings(THETA_OPTIONS, given).variant);
}

const PROBLEMS: Readonly<Record<string, Exportable>> = {
  maxcut: { flags: ['relaxation'], relax: maxCut },
  theta: { flags: ['variant'], relax: theta },
  'stable-set': { flags: ['variant'], relax: theta },
  clique: { flags: ['variant'], relax: (graph, given) => theta(complement(graph), given) },
  color: {
    relax: (graph) => thetaRelaxation(complement(new CompactGraph({ ...graph, nodeWeights: undefined }))),
  },
  bisect: { relax: bisectionRelaxation },
  kcut: {
    flags: ['k', 'separateAt'],
    relax: (graph, given) => kCutRelaxation(statedInstance(graph, readSettings(K_CUT_OPTIONS, given))),
  },
  qubo: {
    flags: ['maximize'],
    load: loadForm,
    relax: (form, { maximize }) => quboRelaxation(reduceToCut(form as QuadraticForm, maximize === true)),
  },
};

const OWN_FLAGS: Readonly<Record<string, string>> = {
  relaxation: '--relaxation',
  variant: '--variant',
  k: '-k',
  separateAt: '--separate-at',
  maximize: '--maximize',
};

/** Refuses the flags of other problems than the one named, if any is. */
export function checkOwnFlags(flags: RelaxationFlags): void {
  for (const [key, flag] of Object.entries(OWN_FLAGS)) {
    const owners = Object.keys(PROBLEMS).filter((name) => PROBLEMS[name].flags?.includes(key));
    if (key in flags && !owners.includes(flags.problem ?? '')) {
      throw new OptionError(`${flag} goes with --problem ${owners.join(', ')}`);
    }
  }
}

export async function saveRelaxation(file: string, out: string, flags: RelaxationFlags): Promise<void> {
  const [first, ...others] = Object.keys(PROBLEMS);
  if (flags.problem === undefined) {
    throw new OptionError(`an SDPA file needs --problem: one of ${[first, ...others].join(', ')}`);
  }
  const problem = readValue('--problem', choice(first, ...others), flags.problem);
  checkOwnFlags(flags);
  const { load, relax } = PROBLEMS[problem];
  const [read, another] = load ? [await load(file, flags)] : (await openGraphs(file, flags)).graphs;
  const place = { file: inputName(file) };
  if (another) throw new InputError('the input holds several graphs, and an SDPA file one program', place);
  if (read.order === 0) throw new InputError('there are no nodes, and an SDPA file cannot be empty', place);
  for (const warning of read.warnings) process.stderr.write(`warning: ${warning}\n`);

  const graph = flags.complement ? complement(read) : read;
  const relaxation = relax(graph, flags as SettingValues);
  const title = `graphsdp: the ${problem} relaxation of order ${relaxation.program.blocks[0].size}`;
  saveText(out, writeRelaxation(relaxation, title));
  if (relaxation.scale < 0) process.stderr.write(`note: ${signStatement(relaxation)}\n`);
}
