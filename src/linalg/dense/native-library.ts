import { nodeModule, nodeProcess, usableCores } from '../../base/host.js';

/** Only optimised libraries are tried: the reference BLAS is slower than the WebAssembly kernels. */
const CANDIDATES: Readonly<Record<string, readonly string[]>> = {
  darwin: [
    '/System/Library/Frameworks/Accelerate.framework/Accelerate',
    '/opt/homebrew/opt/openblas/lib/libopenblas.dylib',
    '/usr/local/opt/openblas/lib/libopenblas.dylib',
  ],
  win32: ['libopenblas.dll', 'openblas.dll'],
  other: ['libopenblas.so.0', 'libopenblasp.so.0', 'libopenblaso.so.0', 'libopenblas.so'],
};

/** Integers and reals go by value to CBLAS; everything else is a string or a typed array, passed by address. */
export type Routine = (...parameters: readonly (number | string | ArrayBufferView)[]) => unknown;

/** What is used of koffi. It is declared here because the package is optional, and its own types may be missing. */
interface Koffi {
  load(path: string): LibraryHandle;
}

interface LibraryHandle {
  func(name: string, result: string, parameters: readonly string[]): Routine;
}

const PARAMETER_TYPES: Readonly<Record<string, string>> = {
  i: 'int',
  d: 'double',
  p: 'void *',
  s: 'str',
  z: 'size_t',
};

/** A BLAS and LAPACK with 32-bit integers, reached through the optional dependency koffi. */
export class NativeLibrary {
  readonly description: string;
  /** The processor family that OpenBLAS took this machine for. */
  readonly kernel: string | undefined;
  private readonly routines = new Map<string, Routine>();
  /** What the user's environment allows. It is never exceeded. */
  private readonly ownThreads: number | undefined;
  private threads: number | undefined;

  constructor(
    private readonly handle: LibraryHandle,
    path: string,
    /** How many threads it may have, if the environment has not told it. */
    freeThreads: number | undefined,
  ) {
    if (!path.includes('openblas')) {
      this.description = 'Accelerate';
      return;
    }
    const configuration = String(this.routine('openblas_get_config', '', 'str')());
    if (configuration.includes('USE64BITINT')) throw new Error('it has 64-bit integers');
    this.kernel = String(this.routine('openblas_get_corename', '', 'str')());
    this.description = `${configuration.split(' ').slice(0, 2).join(' ')}, ${this.kernel} kernel`;
    this.threads = Number(this.routine('openblas_get_num_threads', '', 'int')());
    this.ownThreads = freeThreads ?? this.threads;
  }

  /** `parameters` has a letter for each: int, double, pointer, string, or z for the length of a Fortran string. */
  routine(name: string, parameters: string, result = 'void'): Routine {
    let routine = this.routines.get(name);
    if (!routine) {
      routine = this.handle.func(
        name,
        result,
        Array.from(parameters, (letter) => PARAMETER_TYPES[letter]),
      );
      this.routines.set(name, routine);
    }
    return routine;
  }

  /**
   * Calls LAPACK by Fortran's rules. A number is passed as the address of an integer. Returns `info`, which is
   * added as the last parameter.
   */
  lapack(name: string, ...parameters: readonly (number | string | ArrayBufferView)[]): number {
    const info = new Int32Array(1);
    const lengths = parameters.flatMap((parameter) =>
      typeof parameter === 'string' ? parameter.length : [],
    );
    const letters = parameters.map((parameter) => (typeof parameter === 'string' ? 's' : 'p')).join('');
    const addresses = parameters.map((parameter) =>
      typeof parameter === 'number' ? Int32Array.of(parameter) : parameter,
    );
    this.routine(`${name}_`, `${letters}p${'z'.repeat(lengths.length)}`)(...addresses, info, ...lengths);
    return info[0];
  }

  limitThreads(limit: number): void {
    const threads = this.ownThreads && Math.min(limit, this.ownThreads);
    if (threads === undefined || threads === this.threads) return;
    this.routine('openblas_set_num_threads', 'i')((this.threads = threads));
  }
}

const THREAD_VARIABLES = ['OPENBLAS_NUM_THREADS', 'GOTO_NUM_THREADS', 'OMP_NUM_THREADS'];

/** OpenBLAS starts a spinning thread on every core as it loads. This puts that off until threads are asked for. */
function withoutThreads(load: () => LibraryHandle): LibraryHandle {
  process.env.OMP_NUM_THREADS = '1';
  try {
    return load();
  } finally {
    delete process.env.OMP_NUM_THREADS;
  }
}

/** The first library that loads and passes the check, or the reason why there is none. */
export function findNativeLibrary(passes: (library: NativeLibrary) => boolean): NativeLibrary | string {
  if (!nodeModule('node:module')) return 'it needs Node';
  let koffi: Koffi;
  try {
    koffi = nodeModule('node:module')!.createRequire(import.meta.url)('koffi') as Koffi;
  } catch {
    return 'the optional dependency koffi cannot be loaded (npm install koffi)';
  }
  let reason =
    'no OpenBLAS was found (Debian and Ubuntu: apt-get install libopenblas0; Fedora: dnf install openblas-threads; ' +
    'Windows: put libopenblas.dll on the PATH)';
  for (const path of CANDIDATES[nodeProcess?.platform ?? ''] ?? CANDIDATES.other) {
    let handle;
    try {
      const isFree = THREAD_VARIABLES.every((name) => process.env[name] === undefined);
      handle = isFree ? withoutThreads(() => koffi.load(path)) : koffi.load(path);
      const library = new NativeLibrary(handle, path, isFree ? usableCores() : undefined);
      if (passes(library)) return library;
      reason = `${path} gave wrong results in a self-check`;
    } catch (error) {
      if (handle) reason = `${path} cannot be used: ${(error as Error).message}`;
    }
  }
  return reason;
}
