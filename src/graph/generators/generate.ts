import { OptionError } from '../../base/errors.js';
import { Random } from '../../base/random.js';
import { checkOptionNames } from '../../base/settings.js';
import { GraphBuilder } from '../builder.js';
import type { CompactGraph } from '../compact-graph.js';
import { checkGraphFits } from '../limits.js';

/** Weights drawn uniformly from `min` to `max`, both included. */
export interface WeightRange {
  readonly min: number;
  readonly max: number;
  /** Whether to draw only integers. By default, true if both ends are integers. */
  readonly integer?: boolean;
}

export interface GeneratorOptions {
  /** `'unit'` (the default), `'signs'` for +1 and −1 with equal chance, or a range. */
  readonly weights?: 'unit' | 'signs' | WeightRange;
  /** An integer. The same seed gives the same graph, and the same edges whatever the weights. */
  readonly seed?: number;
}

/** Takes one edge, with nodes counted from 0. */
export type AddEdge = (source: number, target: number) => void;

const EDGE_STREAM = 0;
const WEIGHT_STREAM = 1;

export function checkInteger(name: string, value: number, min: number, max = Infinity): void {
  if (Number.isSafeInteger(value) && value >= min && value <= max) return;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new OptionError(`${name} must be an integer ${range}, not ${String(value)}`);
}

/** The distinct members of a list of distances, each from 1 to `max`. */
export function checkDistances(distances: readonly number[], max: number): number[] {
  if (!(distances instanceof Array)) throw new OptionError('distances must be a list of integers');
  for (const distance of distances) checkInteger('a distance', distance, 1, max);
  return [...new Set(distances)];
}

/** Uniform on [0, 1) with 53 random bits, for ranges too wide for the 32 of `Random.uniform`. */
export function fineUniform(random: Random): number {
  return ((random.bits() >>> 5) * 2 ** 26 + (random.bits() >>> 6)) / 2 ** 53;
}

function weightSampler(weights: GeneratorOptions['weights'], random: Random): () => number | undefined {
  if (weights === undefined || weights === 'unit') return () => undefined;
  if (weights === 'signs') return () => (random.bits() < 0 ? -1 : 1);
  if (!Number.isFinite(weights?.min) || !Number.isFinite(weights.max - weights.min)) {
    throw new OptionError(`weights must be 'unit', 'signs' or a range with a finite min and max`);
  }
  const { min, max, integer = Number.isInteger(min) && Number.isInteger(max) } = weights;
  const [low, high] = integer ? [Math.ceil(min), Math.floor(max)] : [min, max];
  if (low > high) throw new OptionError(`the range of weights from ${min} to ${max} is empty`);
  if (integer) return () => low + Math.floor(fineUniform(random) * (high - low + 1));
  return () => low + fineUniform(random) * (high - low);
}

/** Checks the names of a family's options, and returns those that all families share. */
export function sharedOptions(options: GeneratorOptions, ...own: string[]): GeneratorOptions {
  checkOptionNames(options, ['weights', 'seed', ...own]);
  return { weights: options.weights, seed: options.seed };
}

/** Builds a graph of about `size` edges, which `listEdges` gives once each, and draws their weights. */
export function generate(
  order: number,
  size: number,
  options: GeneratorOptions,
  listEdges: (add: AddEdge, random: Random) => void,
): CompactGraph {
  const { weights, seed } = sharedOptions(options);
  if (seed !== undefined && !Number.isSafeInteger(seed)) {
    throw new OptionError(`the seed must be an integer, not ${String(seed)}`);
  }
  checkGraphFits('the graph', order, size);
  const nextWeight = weightSampler(weights, new Random(seed, WEIGHT_STREAM));
  const builder = new GraphBuilder(Math.ceil(size));
  listEdges((source, target) => builder.addEdge(source, target, nextWeight()), new Random(seed, EDGE_STREAM));
  return builder.build(order);
}
