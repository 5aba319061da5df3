import type { Command } from 'commander';
import { addProblemOptions, type ProblemFlags } from '../solver-options.js';

const EXAMPLES = `
Examples:
  graphsdp maxcut graphs/petersen.txt
  graphsdp maxcut graphs/petersen.txt --relaxation lasserre
  graphsdp maxcut big.txt.gz --time-limit 60 --out cut.json --certificate proof.json
  graphsdp maxcut graphs/random-60.txt --bound-only --tol 1e-8 --json
  graphsdp maxcut graphs/random-60.txt --method speedp --set rank=16 --verbose`;

export function register(program: Command): void {
  const command = program.command('maxcut').description('a large cut, and a proven upper bound on every cut');
  addProblemOptions(command, ['annealing', 'rounding', 'speedp-mc'])
    .option('--relaxation <name>', 'basic, or lasserre: usually exact, for at most 60 nodes (default: basic)')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: ProblemFlags & { readonly relaxation?: string }) => {
      const [{ solveGraphs }, { maxCut }] = await Promise.all([
        import('../solve-graphs.js'),
        import('../../src/problems/max-cut.js'),
      ]);
      await solveGraphs(file, flags, maxCut, {
        title: 'Maximum cut',
        value: 'cut',
        relaxation: flags.relaxation === 'lasserre' ? 'Lasserre relaxation' : undefined,
        side: 'upper',
      });
    });
}
