// A graphology graph in, and the answer back on its nodes: node examples/assign.js
import Graph from 'graphology';
import { color, maxCut } from 'graphsdp';

// How much two radio masts disturb each other when they share a channel.
const masts = new Graph({ type: 'undirected' });
masts.mergeEdge('harbour', 'tower', { interference: 5 });
masts.mergeEdge('harbour', 'station', { interference: 1 });
masts.mergeEdge('tower', 'station', { interference: 4 });
masts.mergeEdge('tower', 'hill', { interference: 2 });
masts.mergeEdge('station', 'hill', { interference: 3 });

const { solution, bound } = await maxCut.assign(masts, {
  getEdgeWeight: 'interference',
  attribute: 'channel',
});
masts.forEachNode((mast, { channel }) => console.log(`${mast}: channel ${channel}`));
console.log(
  `Two channels avoid ${solution.value} units of interference, and no plan avoids more than ${bound}.`,
);

const colouring = await color(masts);
console.log(
  `Avoiding all of it takes ${colouring.solution.value} channels, and at least ${colouring.bound}.`,
);
