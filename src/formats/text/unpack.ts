import { InputError, LimitError } from '../../base/errors.js';
import { formatBytes, memoryLimit, nodeModule } from '../../base/host.js';
import { MAX_FILE_BYTES } from './limits.js';

/* eslint no-control-regex: off -- signatures are binary */

/** The first bytes of containers that are not read, and what to do instead. */
const CONTAINERS: readonly (readonly [signature: RegExp, advice: string])[] = [
  [/^PK\x03\x04/, 'a zip archive or a spreadsheet; unpack it, or save the sheet as CSV'],
  [/^\xd0\xcf\x11\xe0/, 'a spreadsheet in binary form; save the sheet as CSV'],
  [/^BZh\d1AY&SY/, 'packed with bzip2; unpack it first'],
  [/^\xfd7zXZ/, 'packed with xz; unpack it first'],
  [/^\x28\xb5\x2f\xfd/, 'packed with zstd; unpack it first'],
  [/^7z\xbc\xaf/, 'a 7z archive; unpack it first'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer; run "git lfs pull" to get its contents'],
  [/^.{257}ustar[\0 ]/s, 'a tar archive; unpack it first'],
];

/** An empty gzip member ends with a byte of its last block, its checksum and its length, all zero. */
const MOST_FINAL_ZEROS = 9;
/** Packed data looks like the start of a member about once in 130 MB. */
const MOST_FALSE_ENDS = 40;

type Packing = 'gzip' | 'deflate';

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let length = 0;
  for (const chunk of chunks) {
    whole.set(chunk, length);
    length += chunk.length;
  }
  return whole;
}

/** The most bytes that a file may hold here: the stated limit, or a quarter of the memory if that is less. */
export function fileSizeLimit(): number {
  return Math.min(MAX_FILE_BYTES, Math.floor(memoryLimit() / 4));
}

export function fileTooLarge(file = 'the input'): LimitError {
  return new LimitError(`${file} is too large: the limit is ${formatBytes(fileSizeLimit())}, unpacked`);
}

async function inflateStream(
  packed: Uint8Array,
  format: Packing,
  limit: number,
): Promise<Uint8Array | undefined> {
  const reader = new Blob([packed.slice()]).stream().pipeThrough(new DecompressionStream(format)).getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > limit) return reader.cancel().then(() => undefined);
    chunks.push(next.value);
  }
  return concatenate(chunks);
}

/** Where the gzip member at the start may end: before what looks like another, at the end, or in a padding of zeros. */
function* memberEnds(packed: Uint8Array): Generator<number> {
  for (let at = packed.indexOf(0x1f, 1); at >= 0; at = packed.indexOf(0x1f, at + 1)) {
    if (packed[at + 1] === 0x8b && packed[at + 2] === 8 && packed[at + 3] < 32) yield at;
  }
  yield packed.length;
  const padding = packed.findLastIndex((byte) => byte !== 0) + 1;
  for (let end = padding; end < Math.min(packed.length, padding + MOST_FINAL_ZEROS + 1); end++) yield end;
}

/**
 * A browser's decoder refuses whatever follows the first member of a gzip file, and does not say where that ends.
 * Files of several members come from `cat` and `bgzip`. The checksum tells a true end from a false one.
 */
async function inflateMembers(packed: Uint8Array, limit: number): Promise<Uint8Array | undefined> {
  const members: Uint8Array[] = [];
  let falseEnds = 0;
  while (packed.some((byte) => byte !== 0)) {
    const before = members.length;
    for (const end of memberEnds(packed)) {
      const member = await inflateStream(packed.subarray(0, end), 'gzip', limit).catch(() => null);
      if (member === undefined) return undefined;
      if (member) {
        members.push(member);
        limit -= member.length;
        packed = packed.subarray(end);
      }
      if (member || ++falseEnds > MOST_FALSE_ENDS) break;
    }
    if (members.length === before) throw new InputError('a gzip member has no valid end');
  }
  return members.length === 1 ? members[0] : concatenate(members);
}

/** Unpacks a gzip or a zlib stream. Returns undefined as soon as the output is longer than `limit`. */
export async function inflate(
  packed: Uint8Array,
  format: Packing,
  limit: number,
): Promise<Uint8Array | undefined> {
  const zlib = nodeModule('node:zlib');
  if (zlib) {
    try {
      const unpackSync = format === 'gzip' ? zlib.gunzipSync : zlib.inflateSync;
      return unpackSync(packed, { maxOutputLength: limit, chunkSize: 2 ** 20 });
    } catch (error) {
      if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
      throw error;
    }
  }
  return format === 'gzip' ? inflateMembers(packed, limit) : inflateStream(packed, format, limit);
}

/** The contents of a gzipped file, or the bytes themselves. Other containers are refused by name. */
export async function unpack(bytes: Uint8Array, file?: string): Promise<Uint8Array> {
  // Twice, because a server may pack a packed file again.
  for (let layer = 0; layer < 2 && bytes[0] === 0x1f && bytes[1] === 0x8b; layer++) {
    const unpacked = await inflate(bytes, 'gzip', fileSizeLimit()).catch(() => {
      throw new InputError('the gzip data is damaged or cut short', { file });
    });
    if (!unpacked) throw fileTooLarge(file);
    bytes = unpacked;
  }
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge(file);
  const opening = String.fromCharCode(...bytes.subarray(0, 264));
  const container = CONTAINERS.find(([signature]) => signature.test(opening));
  if (container) throw new InputError(`the file is ${container[1]}`, { file });
  return bytes;
}
