import type { Comparison } from './comparison.js';
import { type Table, tableOf } from './table.js';

/** Brackets and the star are here because a row that begins with one would be an argument of the `\\` before it. */
const SPELLED: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '`': '\\textasciigrave{}',
  '"': '\\texttt{"}',
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '-': '-{}',
  '\ufffd': '?',
};

function escape(text: string): string {
  return text.replace(
    /[\\~^<>|`"[\]*\ufffd{}$&#_%]|-(?=-)/g,
    (character) => SPELLED[character] ?? `\\${character}`,
  );
}

function longTable({ title, columns, rows, legend }: Table): string {
  const cell = (text: string, k: number): string =>
    columns[k].isNumeric ? escape(text).replace(/^-/, '$-$$') : escape(text);
  const line = (row: readonly string[]): string => `${row.map(cell).join(' & ')} \\\\`;
  const head = ['\\toprule', line(columns.map(({ heading }) => heading)), '\\midrule'];
  return [
    `\\begin{longtable}{${columns.map(({ isNumeric }) => (isNumeric ? 'r' : 'l')).join('')}}`,
    `\\caption{${escape(title)}. ${escape(legend)}} \\\\`,
    ...[...head, '\\endfirsthead', ...head, '\\endhead'],
    ...rows.map(line),
    '\\bottomrule',
    '\\end{longtable}\n',
  ].join('\n');
}

export function latexReport(comparisons: readonly Comparison[]): string {
  const tables = comparisons.map((comparison) => longTable(tableOf(comparison)));
  return ['% Needs \\usepackage{booktabs,longtable}', ...tables].join('\n');
}
