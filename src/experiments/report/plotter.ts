// Observable Plot, drawing into a document of plain objects. Both are loaded only for a page.
import type * as Plot from '@observablehq/plot';

export interface Plotter {
  readonly marks: typeof Plot;
  /** The text of an SVG element. Names in it are escaped. */
  readonly svg: (options: Plot.PlotOptions) => string;
}

export interface Look {
  readonly color: string;
  readonly dashes: string | undefined;
  readonly symbol: Plot.SymbolName;
}

const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#5d3a9b', '#333333'];
const DASHES = [undefined, '7 4', '1 4', '10 4 1 4', '3 5'];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'wye', 'cross'] as const;

/** The lengths of the lists have no common factor, so the first 40 lines and 56 dots all differ, and not by colour alone. */
export function lookOf(entrant: number): Look {
  return {
    color: COLORS[entrant % COLORS.length],
    dashes: DASHES[entrant % DASHES.length],
    symbol: SYMBOLS[entrant % SYMBOLS.length],
  };
}

export async function loadPlotter(): Promise<Plotter> {
  const [marks, { DOMImplementation, XMLSerializer }] = await Promise.all([
    import('@observablehq/plot'),
    import('@xmldom/xmldom'),
  ]);
  return {
    marks,
    svg(options) {
      const document = new DOMImplementation().createHTMLDocument() as unknown as Document;
      const element = marks.plot({ ...options, document, figure: false });
      return new XMLSerializer().serializeToString(element as unknown as import('@xmldom/xmldom').Node);
    },
  };
}
