import { InputError, type InputPlace } from '../base/errors.js';
import { asRunRecord, RUN_FORMAT, type RunRecord } from './record.js';

const NEWLINE = 0x0a;
/** A line must fit in a string. */
const LONGEST_LINE = 2 ** 28;
/** How every line that graphsdp writes begins. */
const LINE_START = `{"format":"${RUN_FORMAT}",`;

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface LinePlace {
  /** Counted from 1. */
  readonly line: number;
  /** The offset of its first byte. */
  readonly offset: number;
}

export interface ResultsReading {
  /** The file's name, for messages. */
  readonly file?: string;
  /** Told of a last line that a kill cut short, which is then skipped. Without this, such a line is an error. */
  readonly onTornLine?: (place: LinePlace) => void;
}

interface Line extends LinePlace {
  readonly text: string;
  readonly isEnded: boolean;
}

async function* linesOf(chunks: Chunks, file: string | undefined): AsyncGenerator<Line> {
  const decoder = new TextDecoder();
  let pieces: Uint8Array[] = [];
  let length = 0;
  let place: LinePlace = { line: 1, offset: 0 };
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length;) {
      const newline = chunk.indexOf(NEWLINE, from);
      const to = newline < 0 ? chunk.length : newline + 1;
      pieces.push(chunk.subarray(from, to));
      length += to - from;
      from = to;
      if (length > LONGEST_LINE) throw new InputError('the line is too long', { file, line: place.line });
      if (newline < 0) break;
      yield { ...place, text: decoder.decode(Buffer.concat(pieces)), isEnded: true };
      place = { line: place.line + 1, offset: place.offset + length };
      pieces = [];
      length = 0;
    }
  }
  if (length > 0) yield { ...place, text: decoder.decode(Buffer.concat(pieces)), isEnded: false };
}

/** A first line must begin as ours do, so that no other file is taken for a torn one. */
function isTorn({ text, isEnded }: Line, followsRecords: boolean): boolean {
  return !isEnded && (followsRecords || text.startsWith(LINE_START) || LINE_START.startsWith(text));
}

function notJson({ text }: Line, place: InputPlace): InputError {
  const reason = text.startsWith(LINE_START)
    ? 'the line is cut short or damaged'
    : 'not a result of an experiment';
  return new InputError(`${reason}: it is not valid JSON`, place);
}

/**
 * The checked records of a results file, one at a time. Blank lines are skipped.
 *
 * @example
 * for await (const record of readResults(createReadStream(file), { file })) count(record.outcome);
 */
export async function* readResults(
  chunks: Chunks,
  { file, onTornLine }: ResultsReading = {},
): AsyncGenerator<RunRecord> {
  let followsRecords = false;
  for await (const line of linesOf(chunks, file)) {
    if (line.text.trim() === '') continue;
    const place = { file, line: line.line };
    let data: unknown;
    try {
      data = JSON.parse(line.text);
    } catch {
      if (!onTornLine || !isTorn(line, followsRecords)) throw notJson(line, place);
      return onTornLine({ line: line.line, offset: line.offset });
    }
    yield asRunRecord(data, place);
    followsRecords = true;
  }
}
