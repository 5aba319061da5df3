// From the files of an experiment to its instances.
import { basename, resolve, sep } from 'node:path';
import { GraphsdpError } from '../base/errors.js';
import { detectFormat } from '../formats/detect/index.js';
import { formatNamed, formatOfFile } from '../formats/names.js';
import { Scanner } from '../formats/text/scanner.js';
import { openSource } from '../formats/text/source.js';
import type { Instance } from './grid.js';
import { hashOf } from './job.js';

/** A larger file is not unpacked just to see whether it is in graph6, unless its name or the user says so. */
const MOST_SNIFFED_BYTES = 2 ** 20;

/** An instance whose bytes stay in memory. */
export function heldInstance(file: string, bytes: Uint8Array): Instance {
  return {
    name: basename(file),
    file,
    sha256: hashOf(bytes),
    size: bytes.length,
    load: () => Promise.resolve(bytes),
  };
}

/** The graphs of a graph6 or sparse6 file that has several, named FILE#1, FILE#2 and so on. Otherwise undefined. */
export async function splitCollection(
  file: string,
  bytes: Uint8Array,
  format?: string,
): Promise<Instance[] | undefined> {
  const isCollection = (name?: string): boolean => name === 'graph6' || name === 'sparse6';
  const hint = format === undefined ? formatOfFile(file) : formatNamed(format);
  if (!isCollection(hint) && (format !== undefined || bytes.length > MOST_SNIFFED_BYTES)) return undefined;
  const lines: Uint8Array[] = [];
  try {
    const source = await openSource(bytes, file);
    if (format === undefined && !isCollection(await detectFormat(source, hint))) return undefined;
    for (const scanner = new Scanner(source); scanner.nextLine(); scanner.endLine()) {
      const start = scanner.skipField();
      const isBareHeader = /^>>\w+<<$/.test(source.peek(start, Math.min(scanner.position - start, 16)));
      if (!isBareHeader) lines.push(source.bytes.subarray(start, scanner.position));
    }
  } catch (error) {
    // The runs on a file that cannot be read will say why.
    if (error instanceof GraphsdpError) return undefined;
    throw error;
  }
  return lines.length > 1
    ? lines.map((line, index) => heldInstance(`${file}#${index + 1}`, line))
    : undefined;
}

/** The shortest ends of paths that tell them apart. */
function shortNames(files: readonly string[]): string[] {
  const paths = files.map((file) => resolve(file).split(sep));
  const names: string[] = [];
  for (let depth = 1, open = [...paths.keys()]; open.length > 0; depth++) {
    const uses = new Map<string, number>();
    for (const index of open) {
      names[index] = paths[index].slice(-depth).join('/');
      uses.set(names[index], (uses.get(names[index]) ?? 0) + 1);
    }
    open = open.filter((index) => uses.get(names[index])! > 1 && depth < paths[index].length);
  }
  return names;
}

/** Keeps the first of instances with the same bytes, and adds folders to names that would be the same. */
export function distinctInstances(
  instances: readonly Instance[],
  warn: (message: string) => void,
): Instance[] {
  const byHash = new Map<string, Instance>();
  for (const instance of instances) {
    const first = byHash.get(instance.sha256);
    if (!first) byHash.set(instance.sha256, instance);
    else if (resolve(first.file) !== resolve(instance.file)) {
      warn(`${instance.file} has the same contents as ${first.file}, and is left out`);
    }
  }
  const distinct = [...byHash.values()];
  const names = shortNames(distinct.map(({ file }) => file));
  return distinct.map((instance, index) => ({ ...instance, name: names[index] }));
}
