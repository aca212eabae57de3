// The little of WASI that the engine uses: clocks, random bytes and an empty environment. It has
// no file and no socket.

const [SUCCESS, BAD_DESCRIPTOR, NOT_SUPPORTED] = [0, 8, 52];

/** @type {(memory: () => WebAssembly.Memory, log: (text: string) => void) => WebAssembly.ModuleImports} */
export function wasiImports(memory, log) {
  const data = () => new DataView(memory().buffer);
  /** @type {Record<string, (...numbers: number[]) => number>} */
  const calls = {
    clock_time_get(clock, _precision, result) {
      const milliseconds = clock === 0 ? Date.now() : performance.now();
      data().setBigUint64(result >>> 0, BigInt(Math.floor(milliseconds * 1000)) * 1000n, true);
      return SUCCESS;
    },
    random_get(start, length) {
      crypto.getRandomValues(new Uint8Array(memory().buffer, start >>> 0, length));
      return SUCCESS;
    },
    environ_sizes_get(count, size) {
      for (const result of [count, size]) data().setUint32(result >>> 0, 0, true);
      return SUCCESS;
    },
    environ_get: () => SUCCESS,
    // Only a panic writes anything.
    fd_write(_descriptor, parts, _count, written) {
      const [start, length] = [0, 4].map((offset) => data().getUint32((parts >>> 0) + offset, true));
      log(new TextDecoder().decode(new Uint8Array(memory().buffer, start, length)));
      data().setUint32(written >>> 0, length, true);
      return SUCCESS;
    },
    // This tells the C library that no folder is open to it.
    fd_prestat_get: () => BAD_DESCRIPTOR,
    proc_exit(code) {
      throw new Error(`exit code ${code}`);
    },
  };
  return new Proxy(calls, { get: (known, name) => known[String(name)] ?? (() => NOT_SUPPORTED) });
}

/** Rust names functions for files and threads that an older C library lacks. The engine calls none. */
export const lackingInLibc = new Proxy({}, {
  get: (_, name) => () => {
    throw new Error(`${String(name)} was called`);
  },
});
