import Graph from 'graphology';
import type { SerializedGraph } from 'graphology-types';
import Sigma, { DEFAULT_STYLES } from 'sigma';

/** Draws a graph that is laid out, and returns the function that removes it. Throws where there is no WebGL. */
export function draw(container: HTMLElement, graph: SerializedGraph): () => void {
  const sigma = new Sigma(Graph.from(graph), container, {
    styles: {
      nodes: DEFAULT_STYLES.nodes,
      edges: { ...DEFAULT_STYLES.edges, zIndex: { attribute: 'rank' } },
    },
    settings: {
      itemSizesReference: 'screen',
      minEdgeThickness: 0.8,
      gestureTarget: 'shared',
      // A frame that was asked for may still come after the drawing is removed.
      allowInvalidContainer: true,
    },
  });
  return () => sigma.kill();
}
