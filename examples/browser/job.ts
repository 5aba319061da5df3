import type { Reply, Request, Task } from './messages.js';

/** A worker that ignores a cancellation for this long is ended. Reading cannot be interrupted, and has no result to lose. */
const PATIENCE_MILLISECONDS = { reading: 500, solving: 20_000 };

export type JobEvent = Reply | { readonly type: 'abandoned' };

/** One task in a worker of its own, whose end gives all its memory back. */
export class Job {
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  private activity: keyof typeof PATIENCE_MILLISECONDS = 'reading';
  private timer: number | undefined;

  constructor(
    task: Task,
    private readonly listener: (event: JobEvent) => void,
  ) {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.pass(data);
    this.worker.onerror = ({ message }) =>
      this.pass({ type: 'error', message: message || 'the solver could not be loaded' });
    this.worker.postMessage(task satisfies Request);
  }

  /** Asks for the best result so far. */
  cancel(): void {
    this.worker.postMessage('cancel' satisfies Request);
    this.timer ??= setTimeout(() => this.pass({ type: 'abandoned' }), PATIENCE_MILLISECONDS[this.activity]);
  }

  /** Ends the worker at once. Nothing more is heard of it. */
  end(): void {
    clearTimeout(this.timer);
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private pass(event: JobEvent): void {
    if (event.type === 'progress') this.activity = 'solving';
    else if (event.type === 'result') clearTimeout(this.timer);
    else this.end();
    this.listener(event);
  }
}
