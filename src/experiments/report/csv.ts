// One table for programs to read: the same columns whatever the problem, and numbers in full.
import type { Comparison } from './comparison.js';
import { summariesOf, type Summary } from './summary.js';
import { visible } from './table.js';

const CSV_VERSION = 1;

type Value = string | number | boolean | undefined;

const COLUMNS: Readonly<Record<string, (row: Summary, comparison: Comparison) => Value>> = {
  problem: (_, { problem }) => problem,
  options: (_, { options }) => options,
  instance: (row) => row.instance.name,
  method: (row) => row.entrant.method,
  search: (row) => row.entrant.search,
  set: (row) => row.entrant.settings,
  threads: (row) => row.entrant.threads,
  runs: (row) => row.runs,
  solved: (row) => row.solved,
  failed: (row) => row.failed,
  seconds: (row) => row.seconds,
  leastSeconds: (row) => row.leastSeconds,
  mostSeconds: (row) => row.mostSeconds,
  value: (row) => row.value,
  worstValue: (row) => row.worstValue,
  optimal: (row) => row.isOptimal,
  bound: (row) => row.bound?.value,
  relaxation: (row) => row.relaxation?.value,
  gap: (row) => row.gap?.value,
  proven: ({ bound, relaxation, gap }) =>
    bound && [bound, relaxation, gap].every((claim) => claim?.isProven ?? true),
  reference: (row) => row.reference,
  peakMemory: (row) => row.peakMemory,
  notes: (row) => row.notes,
  sha256: (row) => row.instance.sha256,
  graphsdp: (row) => row.entrant.graphsdp,
  version: () => CSV_VERSION,
};

/**
 * An apostrophe keeps a spreadsheet from taking text for a formula. One goes after a semicolon too, since that
 * separates the cells in many countries.
 */
function field(value: Value): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = visible(value).replace(/(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvReport(comparisons: readonly Comparison[]): string {
  const rows = comparisons.flatMap((comparison) =>
    summariesOf(comparison).map((row) =>
      Object.values(COLUMNS).map((column) => field(column(row, comparison))),
    ),
  );
  return [Object.keys(COLUMNS), ...rows].map((row) => `${row.join(',')}\n`).join('');
}
