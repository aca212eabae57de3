// The engine in its worker: one request at a time, and a way to end it. src/web/request.rs has the requests.

import { packed } from "./dom.js";

/** @typedef {{done: number, total: number, path: string}} Progress `path` is the file in hand, if that is known. */

/** The reader has ended the work. */
export class Stopped extends Error {}

/** The engine has run out of memory or stack, and is gone. */
export class Crashed extends Error {
  /** @type {(message: string, path: string) => Crashed} */
  static on = (message, path) => Object.assign(new Crashed(message), { path });
  path = "";
}

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

export function compileEngine() {
  compiled ??= (async () => {
    const unpacked = packed("engine-data").stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  })();
  return compiled;
}

export class Engine {
  /** @type {Worker} */
  #worker;
  /** @type {{resolve: (answer: any) => void, reject: (error: Error) => void} | undefined} */
  #waiting;

  /**
   * @param {WebAssembly.Module} module
   * @param {(progress: Progress) => void} onProgress
   */
  constructor(module, onProgress) {
    const address = URL.createObjectURL(new Blob([packed("worker-data")], { type: "text/javascript" }));
    this.#worker = new Worker(address);
    this.#worker.postMessage({ module });
    this.#worker.addEventListener("error", (event) => this.end(Crashed.on(event.message, "")));
    this.#worker.addEventListener("message", ({ data }) => {
      if (data.progress) onProgress(data.progress);
      else if (data.crash) this.end(Crashed.on(data.crash, data.path));
      else if (data.error) this.#waiting?.reject(new Error(data.error));
      else this.#waiting?.resolve(data.answer);
    });
  }

  /** @type {(request: {command: string} & Record<string, unknown>) => Promise<any>} */
  ask(request) {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      this.#worker.postMessage({ request });
    });
  }

  /** @param {Error} why What a request under way fails with. */
  end(why) {
    this.#worker.terminate();
    this.#waiting?.reject(why);
  }
}
