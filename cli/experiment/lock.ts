// Keeps a second experiment away from a results file. The lock of one that was killed is taken over.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../src/base/errors.js';

const TOUCHING_MS = 5000;
/** A process id alone proves nothing: it may be of another machine, or have been given out again. */
const STALE_MS = 60_000;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  return pid !== process.pid && !/\) Z /.test(contentsOf(`/proc/${pid}/stat`) ?? '');
}

function contentsOf(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

export class Lock {
  private readonly path: string;
  private readonly mark = `process ${process.pid} on ${hostname()}`;
  private readonly timer: NodeJS.Timeout;

  /** `file` is the name for messages, and `realPath` has no links in it. */
  constructor(
    private readonly file: string,
    realPath: string,
  ) {
    this.path = join(dirname(realPath), `.${basename(realPath)}.lock`);
    while (!this.create()) {
      const holder = this.livingHolder();
      if (holder !== undefined) {
        const advice = `If that has ended, wait a minute or remove ${this.path}`;
        throw new InputError(`another experiment is writing to the file (${holder}). ${advice}`, { file });
      }
      rmSync(this.path, { force: true });
    }
    this.timer = setInterval(() => this.touch(), TOUCHING_MS).unref();
  }

  /** To be called before each write: an experiment that was suspended for long may have lost its lock. */
  check(): void {
    if (contentsOf(this.path) === this.mark || this.create()) return;
    throw new InputError('another experiment has taken the file over', { file: this.file });
  }

  release(): void {
    clearInterval(this.timer);
    if (contentsOf(this.path) === this.mark) rmSync(this.path, { force: true });
  }

  private create(): boolean {
    try {
      writeFileSync(this.path, this.mark, { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw error;
    }
  }

  private livingHolder(): string | undefined {
    const mark = contentsOf(this.path);
    const touched = statSync(this.path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - touched > STALE_MS) return undefined;
    const [, pid, host] = /^process (\d+) on (.*)$/.exec(mark ?? '') ?? [];
    return host === hostname() && !isRunning(Number(pid)) ? undefined : mark || 'it is just starting';
  }

  private touch(): void {
    try {
      utimesSync(this.path, new Date(), new Date());
    } catch {
      // The next write finds out what became of the lock.
    }
  }
}
