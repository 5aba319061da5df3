// From results files to the text of a report.
import { InputError, OptionError } from '../../base/errors.js';
import { counted } from '../../graph/limits.js';
import { type Chunks, type LinePlace, readResults } from '../read-results.js';
import { Collector, type Comparison } from './comparison.js';
import { csvReport } from './csv.js';
import { htmlReport } from './html.js';
import { latexReport } from './latex.js';
import { markdownReport } from './markdown.js';

export type Writer = (comparisons: readonly Comparison[]) => string | Promise<string>;

export interface ResultsInput {
  readonly file: string;
  readonly chunks: Chunks;
}

const WRITERS = new Map<string, Writer>([
  ['html', htmlReport],
  ['htm', htmlReport],
  ['md', markdownReport],
  ['markdown', markdownReport],
  ['csv', csvReport],
  ['tex', latexReport],
]);

/** By the file's extension; Markdown where there is no file. */
export function writerFor(file?: string): Writer {
  if (file === undefined) return markdownReport;
  const writer = WRITERS.get(/\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? '');
  if (writer) return writer;
  throw new OptionError(`cannot tell the format of "${file}": its name must end in .html, .md, .csv or .tex`);
}

/** Reads a line at a time, and keeps only the figures. */
export async function readComparisons(
  inputs: readonly ResultsInput[],
  warn: (warning: string) => void,
): Promise<Comparison[]> {
  const collector = new Collector();
  for (const { file, chunks } of inputs) {
    const onTornLine = ({ line }: LinePlace): void =>
      warn(`${file}, line ${line}: the last line is cut short, and is left out`);
    for await (const record of readResults(chunks, { file, onTornLine })) collector.add(record, file);
  }
  if (collector.copies > 0) warn(`left out ${counted(collector.copies, 'line')} that had been read already`);
  const comparisons = collector.comparisons();
  if (comparisons.length > 0) return comparisons;
  throw new InputError('there are no runs to report', { file: inputs.map(({ file }) => file).join(', ') });
}
