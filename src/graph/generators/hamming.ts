import type { CompactGraph } from '../compact-graph.js';
import { binomial, forEachCombination } from './combinations.js';
import { checkDistances, checkInteger, generate, type GeneratorOptions, sharedOptions } from './generate.js';

export interface HammingOptions extends GeneratorOptions {
  /** The number of symbols; 2 by default. */
  readonly alphabet?: number;
  /** Two words are adjacent if the number of places where they differ is one of these; `[1]` by default. */
  readonly distances?: readonly number[];
}

/** The Hamming graph on the words of a given length. Node i + 1 is i written in the base of the alphabet. */
export function hamming(length: number, options: HammingOptions = {}): CompactGraph {
  const shared = sharedOptions(options, 'alphabet', 'distances');
  const { alphabet = 2 } = options;
  checkInteger('the word length', length, 1);
  checkInteger('the size of the alphabet', alphabet, 2);
  const distances = checkDistances(options.distances ?? [1], length);
  const order = alphabet ** length;
  const degree = distances.reduce((sum, d) => sum + binomial(length, d) * (alphabet - 1) ** d, 0);

  return generate(order, (order * degree) / 2, shared, (add) => {
    const placeValues = Array.from({ length }, (_, place) => alphabet ** place);
    const changeFrom = (word: number, changed: number, places: Int32Array, index: number): void => {
      if (index === places.length) {
        if (word < changed) add(word, changed);
        return;
      }
      const placeValue = placeValues[places[index]];
      const digit = Math.floor(word / placeValue) % alphabet;
      for (let other = 0; other < alphabet; other++) {
        if (other !== digit) changeFrom(word, changed + (other - digit) * placeValue, places, index + 1);
      }
    };
    for (const distance of distances) {
      forEachCombination(length, distance, (places) => {
        for (let word = 0; word < order; word++) changeFrom(word, word, places, 0);
      });
    }
  });
}
