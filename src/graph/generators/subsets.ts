import type { CompactGraph } from '../compact-graph.js';
import { binomial, forEachCombination } from './combinations.js';
import { checkDistances, checkInteger, generate, type GeneratorOptions, sharedOptions } from './generate.js';

export interface JohnsonOptions extends GeneratorOptions {
  /** Two subsets are adjacent if the number of members in which they differ is one of these; `[1]` by default. */
  readonly distances?: readonly number[];
}

/** An ascending subset's place in colexicographic order. */
function rank(subset: Int32Array): number {
  return subset.reduce((sum, member, i) => sum + binomial(member, i + 1), 0);
}

/** Visits the rank of each subset of n things that has all but `distance` members in common with `subset`. */
function forEachNeighbor(
  n: number,
  subset: Int32Array,
  distance: number,
  visit: (rank: number) => void,
): void {
  if (distance > n - subset.length) return;
  const outside = new Int32Array(n).map((_, i) => i).filter((thing) => !subset.includes(thing));
  const other = new Int32Array(subset.length);
  forEachCombination(subset.length, distance, (leaving) => {
    forEachCombination(outside.length, distance, (joining) => {
      other.set(subset);
      for (let i = 0; i < distance; i++) other[leaving[i]] = outside[joining[i]];
      visit(rank(other.sort()));
    });
  });
}

/** The Johnson graph on the subsets of k out of n things, in colexicographic order. */
export function johnson(n: number, k: number, options: JohnsonOptions = {}): CompactGraph {
  const shared = sharedOptions(options, 'distances');
  checkInteger('the size of the set', n, 1);
  checkInteger('the size of the subsets', k, 1, n);
  const distances = checkDistances(options.distances ?? [1], k);
  const order = binomial(n, k);
  const degree = distances.reduce((sum, d) => sum + binomial(k, d) * binomial(n - k, d), 0);
  return generate(order, (order * degree) / 2, shared, (add) => {
    if (degree === 0) return;
    forEachCombination(n, k, (subset) => {
      const source = rank(subset);
      for (const distance of distances) {
        forEachNeighbor(n, subset, distance, (target) => {
          if (source < target) add(source, target);
        });
      }
    });
  });
}

/** The Kneser graph on the subsets of k out of n things, in which disjoint subsets are adjacent. */
export function kneser(n: number, k: number, options: GeneratorOptions = {}): CompactGraph {
  return johnson(n, k, { ...sharedOptions(options), distances: [k] });
}

/** The Petersen graph, as the Kneser graph on the pairs out of five things. */
export function petersen(options: GeneratorOptions = {}): CompactGraph {
  return kneser(5, 2, options);
}
