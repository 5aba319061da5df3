// The three kinds of chart, each for any figure.
import type { PlotOptions, ScaleOptions } from '@observablehq/plot';
import { lookOf, type Plotter } from './plotter.js';
import type { Profile } from './profile.js';
import { ascending } from './summary.js';

const FRAME = { width: 560, height: 340, marginLeft: 52, marginRight: 24, marginTop: 28, marginBottom: 42 };
/** With more points than this, they get no tooltips and a spread shows its boxes alone. */
const MOST_DETAILED = 2000;
const LONGEST_LABEL = 36;

export interface Point {
  readonly seconds: number;
  /** Undefined for a run that has none. */
  readonly gap: number | undefined;
  readonly isProven: boolean;
  readonly title: string;
}

interface LogAxis {
  readonly scale: ScaleOptions;
  /** Where zero is drawn. */
  readonly floor: number;
  readonly end: number;
}

/** An axis of whole decades. If there is a zero, it gets a decade of its own at the low end. */
function logAxis(label: string, values: readonly number[]): LogAxis {
  const positive = ascending(values.filter((value) => value > 0));
  const hasZero = positive.length < values.length;
  const first = Math.floor(Math.log10(positive.at(0) ?? 0.01)) - Number(hasZero);
  const last = Math.max(first + 1, Math.ceil(Math.log10(positive.at(-1) ?? 0.01)));
  const stride = Math.ceil((last - first) / 8);
  const decades = Array.from(
    { length: Math.floor((last - first) / stride) + 1 },
    (_, k) => first + k * stride,
  );
  const [floor, end] = [first, last].map((decade) => Number(`1e${decade}`));
  const tickFormat = (tick: number): string =>
    hasZero && tick === floor ? '0' : tick < 1e-3 ? tick.toExponential() : String(tick);
  const ticks = decades.map((decade) => Number(`1e${decade}`));
  return {
    floor,
    end,
    scale: { type: 'log', label, domain: [floor, end], ticks, tickFormat, grid: true, inset: 8 },
  };
}

/** An axis of powers of two, from one to beyond the largest ratio. */
function ratioAxis(label: string, values: readonly number[]): LogAxis {
  const end = 2 ** Math.ceil(Math.log2(1.1 * (ascending(values).at(-1) ?? 1)));
  const scale: ScaleOptions = {
    type: 'log',
    base: 2,
    label,
    domain: [1, end],
    ticks: 6,
    tickFormat: '~g',
    grid: true,
  };
  return { floor: 1, end, scale };
}

export function profileChart(
  { marks, svg }: Plotter,
  { cases, scores }: Profile,
  { ariaLabel, label, isRatio }: { ariaLabel: string; label: string; isRatio: boolean },
): string {
  const { scale, floor, end } = (isRatio ? ratioAxis : logAxis)(label, scores.flat());
  const lines = scores.map((own, entrant) => {
    const shares = new Map([[floor, 0]]);
    own.forEach((score, k) => shares.set(Math.max(score, floor), (k + 1) / cases));
    shares.set(end, own.length / cases);
    const { color, dashes } = lookOf(entrant);
    return marks.line([...shares], {
      curve: 'step-after',
      stroke: color,
      strokeDasharray: dashes,
      strokeWidth: 2,
    });
  });
  const y: PlotOptions['y'] = {
    label: 'Share of the cases',
    domain: [0, 1],
    ticks: 5,
    tickFormat: '.0%',
    grid: true,
    inset: 4,
  };
  return svg({ ...FRAME, ariaLabel, x: scale, y, marks: lines });
}

/** A dot for each run of each entrant: hollow if it is not proven, and a cross above the frame if there is no gap. */
export function gapChart(
  { marks, svg }: Plotter,
  points: readonly (readonly Point[])[],
  ariaLabel: string,
): string {
  const all = points.flat();
  const x = logAxis(
    'Seconds',
    all.map(({ seconds }) => seconds),
  );
  const y = logAxis('Relative gap', ascending(all.map(({ gap }) => gap)));
  const isDetailed = all.length <= MOST_DETAILED;
  const dots = points.flatMap((own, entrant) => {
    const { color, symbol } = lookOf(entrant);
    const shared = { x: 'seconds', r: isDetailed ? 3.5 : 2, title: isDetailed ? 'title' : undefined };
    const placed = { ...shared, y: ({ gap }: Point) => Math.max(gap!, y.floor), symbol };
    const measured = own.filter(({ gap }) => gap !== undefined);
    return [
      marks.dot(
        measured.filter(({ isProven }) => isProven),
        { ...placed, fill: color, fillOpacity: 0.75 },
      ),
      marks.dot(
        measured.filter(({ isProven }) => !isProven),
        { ...placed, stroke: color },
      ),
      marks.dot(
        own.filter(({ gap }) => gap === undefined),
        { ...shared, frameAnchor: 'top', dy: -8, symbol: 'times', stroke: color },
      ),
    ];
  });
  return svg({ ...FRAME, marginTop: 40, ariaLabel, x: x.scale, y: y.scale, marks: dots });
}

/** A box for each entrant, over its runs. */
export function spreadChart(
  { marks, svg }: Plotter,
  rows: readonly { readonly name: string; readonly values: readonly number[] }[],
  { ariaLabel, label }: { ariaLabel: string; label: string },
): string {
  const names = rows.map(({ name }) =>
    name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name,
  );
  const all = ascending(rows.flatMap(({ values }) => values));
  const [lowest] = all;
  const reach = Math.max(-lowest, all.at(-1)!) || 0.01;
  const boxes = rows.flatMap(({ values }, entrant) => {
    const { color } = lookOf(entrant);
    const place = { x: (value: number) => value, y: () => entrant };
    const dots = all.length <= MOST_DETAILED ? values : [];
    return [
      marks.boxX(values, { ...place, fill: color, fillOpacity: 0.25, stroke: color, r: 2 }),
      marks.dot(dots, { ...place, fill: color, fillOpacity: 0.6, r: 2 }),
    ];
  });
  return svg({
    ...FRAME,
    ariaLabel,
    marginTop: 8,
    height: 60 + 26 * rows.length,
    marginLeft: 20 + 7 * Math.max(...names.map((name) => name.length)),
    x: {
      label,
      domain: [-Math.min(reach, Math.max(1, -lowest)), reach],
      nice: true,
      ticks: 5,
      tickFormat: '+~%',
      grid: true,
      inset: 8,
    },
    y: {
      type: 'band',
      label: null,
      domain: names.keys(),
      padding: 0.3,
      tickFormat: (entrant: number) => names[entrant],
    },
    marks: boxes,
  });
}

/** An entrant's line and dot, for a legend. */
export function swatch({ marks, svg }: Plotter, entrant: number): string {
  const { color, dashes, symbol } = lookOf(entrant);
  const line = marks.ruleY([0], { stroke: color, strokeDasharray: dashes, strokeWidth: 2 });
  const dot = marks.dot([0], { frameAnchor: 'middle', fill: color, symbol, r: 4 });
  return svg({ width: 48, height: 16, margin: 0, axis: null, marks: [line, dot] });
}
