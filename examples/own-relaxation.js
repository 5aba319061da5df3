// A relaxation of one's own: MaxCut of the pentagon, tightened by triangle inequalities. node examples/own-relaxation.js
import { ConeProgram, solve, sum } from 'graphsdp/conic';

const order = 5;
const nodes = [...Array(order).keys()];
const edges = nodes.map((i) => [i, (i + 1) % order]);

// X stands for xxᵀ, where xᵢ = ±1 is the side of node i.
const program = new ConeProgram();
const X = program.semidefinite(order);
for (const i of nodes) program.equal(X.entry(i, i), 1);
const isCut = (i, j) => X.entry(i, j).times(-0.5).plus(0.5);
program.maximize(sum(edges.map(([i, j]) => isCut(i, j))));

async function show(name) {
  const { status, objective } = await solve(program);
  console.log(`${name}: ${objective.toFixed(4)} (${status})`);
}
await show('basic');

// A cut has none or two of the three pairs of any three nodes.
for (const i of nodes) {
  for (const j of nodes.slice(i + 1)) {
    for (const k of nodes.slice(j + 1)) {
      const sides = [isCut(i, j), isCut(j, k), isCut(i, k)];
      program.atMost(sum(sides), 2);
      for (const side of sides) program.atMost(side.times(2), sum(sides));
    }
  }
}
await show('with triangles');
