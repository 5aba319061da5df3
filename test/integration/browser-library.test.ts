import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { METHOD_NAMES } from '../../src/methods/registry.js';
import { buildSite, launchChromium, openPage, type Site } from '../support/browser.js';

declare const library: typeof import('../../src/index.js') &
  typeof import('../../src/conic/index.js') &
  typeof import('../../src/formats/index.js') &
  typeof import('../../src/graph/generators/index.js');

let site: Site;
let browser: Browser;
beforeAll(async () => {
  site = await buildSite('test/integration/library-page');
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser?.close(), site?.close()]));

it('bundles with no shim, and with no warning but that of its size', () => {
  expect(site.warnings.filter((warning) => !/chunks are larger/.test(warning))).toEqual([]);
});

/** Makes the page a browser that has no shared memory, and no more than so many pages of any other. */
function rationMemory(pages: number) {
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct(Memory, [limits]) {
      if (limits.shared || limits.initial > pages) throw new RangeError('could not allocate memory');
      return new Memory(limits);
    },
  });
}

describe.each(['plain', 'isolated', 'unshared'] as const)('in a page that is %s', (kind) => {
  let page: Page;
  beforeAll(async () => {
    ({ page } = await openPage(browser, kind === 'isolated' ? site.isolated : site.plain));
    if (kind === 'unshared') await page.evaluate(rationMemory, 3000);
    expect(await page.evaluate(() => [crossOriginIsolated, 'SharedArrayBuffer' in globalThis])).toEqual(
      Array(2).fill(kind === 'isolated'),
    );
  });
  afterAll(() => page.close());

  it('solves every problem on the Petersen graph, with certificates that can be posted and verified', async () => {
    const found = await page.evaluate(async () => {
      const graph = await library.toGraphology(library.petersen());
      const values = {};
      for (const name of ['maxCut', 'bisect', 'stableSet', 'clique', 'color', 'theta', 'kCut']) {
        const options = { certificate: true, threads: 2, ...(name === 'kCut' && { k: 3 }) };
        const { solution, bound, certificate } = structuredClone(await library[name](graph, options));
        const { valid } = await library.verify(graph, certificate);
        values[name] = valid && (solution?.value ?? Number(bound.toFixed(4)));
      }
      const { solution } = await library.qubo({
        triplets: [
          [0, 0, -1],
          [0, 1, 3],
          [1, 1, -2],
        ],
      });
      return { ...values, qubo: solution.value };
    });
    expect(found).toEqual({
      maxCut: 12,
      bisect: 5,
      stableSet: 4,
      clique: 2,
      color: 3,
      theta: 4,
      kCut: 15,
      qubo: -2,
    });
  });

  it.each(METHOD_NAMES)('encloses the relaxation of a Paley graph by %s', async (method) => {
    const { status, relaxation } = await page.evaluate(
      (method) => library.maxCut(library.paley(101), { method, boundOnly: true, tol: 1e-4 }),
      method,
    );
    // A vertex-transitive graph: n/4 times the largest eigenvalue of the Laplacian.
    const truth = ((101 / 4) * (101 + Math.sqrt(101))) / 2;
    expect(status).toBe('solved');
    expect(relaxation!.upper).toBeGreaterThanOrEqual(truth);
    expect(relaxation!.upper).toBeLessThan(truth * (1 + 2e-4));
  });

  it('solves a cone program', async () => {
    const [objective, trace] = await page.evaluate(async () => {
      const program = new library.ConeProgram();
      const X = program.semidefinite(5);
      program.equal(X.trace(), 1);
      for (let i = 0; i < 5; i++) program.equal(X.entry(i, (i + 1) % 5), 0);
      program.maximize(X.rankOne([1, 1, 1, 1, 1]));
      const solution = await library.solve(program);
      return [solution.objective, solution.value(X).trace()];
    });
    expect(objective).toBeCloseTo(Math.sqrt(5), 5);
    expect(trace).toBeCloseTo(1, 5);
  });

  it('lets the page run, and so can be cancelled from it', async () => {
    const status = await page.evaluate(async () => {
      const graph = library.torus([60, 60], { weights: 'signs' });
      return (await library.maxCut(graph, { searchTime: 100, signal: AbortSignal.timeout(200) })).status;
    });
    expect(status).toBe('interrupted');
  });

  it('gives memory back between runs', async () => {
    const total = await page.evaluate(async () => {
      let sum = 0;
      for (let run = 0; run < 300; run++) sum += (await library.maxCut(library.cycle(5))).bound;
      return sum;
    });
    expect(total).toBe(300 * 4);
  });
});

describe('files and refusals', () => {
  let page: Page;
  beforeAll(async () => void ({ page } = await openPage(browser, site.plain)));

  const read = (...pieces: Uint8Array[]) =>
    page.evaluate(
      (bytes) => library.readGraph(new Uint8Array(bytes), { file: 'g.gz' }).then(({ size }) => size, String),
      [...Buffer.concat(pieces)],
    );

  it('reads back every format that it writes', async () => {
    const formats = 'rudy dimacs metis matrix-market csv gml graphml gexf pajek dot graph6 json'.split(' ');
    const sizes = await page.evaluate((formats) => {
      const texts = formats.map((format) => library.writeGraph(library.petersen(), { format }));
      return Promise.all(texts.map(async (text) => (await library.readGraph(text)).size));
    }, formats);
    expect(sizes).toEqual(formats.map(() => 15));
  });

  it('reads the gzipped files that Node reads', async () => {
    const [first, second] = ['a b\nb c\n', 'c d\n'].map((text) => gzipSync(text));
    expect(await read(first)).toBe(2);
    expect(await read(gzipSync(first))).toBe(2);
    expect(await read(first, second, gzipSync(''))).toBe(3);
    expect(await read(first, second, new Uint8Array(500))).toBe(3);
    // Stored as it is, this comment looks like the start of another member.
    const lookalike = gzipSync(Buffer.from('# \x1f\x8b\x08\x00\nx y\n', 'latin1'), { level: 0 });
    expect(await read(gzipSync('a b\n'.repeat(2000)), lookalike, second)).toBe(3);
    for (const damaged of [
      [first.subarray(0, -5)],
      [first, second.subarray(0, -1)],
      [first.subarray(0, -9), second],
    ])
      expect(await read(...damaged)).toBe('InputError: g.gz: the gzip data is damaged or cut short');
  });

  it('says what a page cannot have', async () => {
    const refusal = (options: object) =>
      page.evaluate((options) => library.maxCut(library.cycle(5), options).catch(String), options);
    expect(await refusal({ backend: 'blas' })).toMatch(/^OptionError: the blas back end is not available/);
    await page.evaluate(rationMemory, 0);
    expect(await refusal({})).toMatch(/^LimitError: .*memory/);
  });
});
