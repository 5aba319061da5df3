import type { Comparison } from './comparison.js';
import { type Table, tableOf } from './table.js';

/** Covers GitHub's additions too: tables, strike-through, mathematics, emoji and bare links. */
function escape(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$#@]|:(?=\S)|(?<=www)\./gi, '\\$&');
}

function section({ title, columns, rows, legend }: Table): string {
  const headings = columns.map(({ heading }) => heading);
  const body = rows.map((row) => row.map(escape));
  const widths = headings.map((heading, k) =>
    body.reduce((width, row) => Math.max(width, row[k].length), Math.max(3, heading.length)),
  );
  const rule = columns.map(({ isNumeric }, k) => (isNumeric ? ':' : '-').padStart(widths[k], '-'));
  const padded = (text: string, k: number): string =>
    columns[k].isNumeric ? text.padStart(widths[k]) : text.padEnd(widths[k]);
  const lines = [headings, rule, ...body].map((row) => `| ${row.map(padded).join(' | ')} |\n`);
  return `## ${escape(title)}\n\n${lines.join('')}\n${escape(legend)}\n`;
}

export function markdownReport(comparisons: readonly Comparison[]): string {
  return comparisons.map((comparison) => section(tableOf(comparison))).join('\n');
}
