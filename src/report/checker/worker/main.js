// Runs the engine. Requests and answers cross as JSON, in which a number stands for each Blob.
// src/web/exports.rs is the other side.

import { lackingInLibc, wasiImports } from "./wasi.js";

const PROGRESS_INTERVAL_MS = 100;

/** The chosen files are read only when the engine asks for them. @type {Blob[]} */
const blobs = [];
/** @type {Promise<WebAssembly.Instance>} */
let instance;
/** @type {WebAssembly.Memory} */
let memory;
let pathInHand = "";
let lastProgress = 0;
let logged = "";

/** @type {(start: number, length: number) => Uint8Array<ArrayBuffer>} */
const bytesAt = (start, length) => new Uint8Array(memory.buffer, start >>> 0, length >>> 0);

/** @type {Record<string, (...numbers: number[]) => number | void>} */
const host = {
  read_blob(blob, start, length) {
    try {
      const bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blobs[blob]));
      if (bytes.length !== length >>> 0) return 0;
      bytesAt(start, length).set(bytes);
      return 1;
    } catch {
      return 0;
    }
  },
  make_blob: (start, length) => blobs.push(new Blob([bytesAt(start, length)])) - 1,
  progress(done, total, start, length) {
    pathInHand = new TextDecoder().decode(bytesAt(start, length));
    if (performance.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
    lastProgress = performance.now();
    postMessage({ progress: { done, total, path: pathInHand } });
  },
};

/** @param {{command: string}} request */
async function answer(request) {
  const { exports } = await instance;
  const kept = blobs.length;
  const json = JSON.stringify(request, (_, value) => (value instanceof Blob ? { blob: blobs.push(value) - 1, size: value.size } : value));
  const question = new Blob([json]);
  pathInHand = logged = "";
  const reply = /** @type {(blob: number, size: number) => number} */ (exports.answer)(blobs.push(question) - 1, question.size);
  const parsed = JSON.parse(new FileReaderSync().readAsText(blobs[reply]), (_, value) => (typeof value?.blob === "number" ? blobs[value.blob] : value));
  if (request.command !== "load") blobs.length = kept;
  return parsed;
}

addEventListener("message", async ({ data }) => {
  if (data.module) {
    const imports = { teiproof: host, env: lackingInLibc, wasi_snapshot_preview1: wasiImports(() => memory, (text) => (logged += text)) };
    instance = WebAssembly.instantiate(/** @type {WebAssembly.Module} */ (data.module), imports).then((made) => {
      memory = /** @type {WebAssembly.Memory} */ (made.exports.memory);
      /** @type {() => void} */ (made.exports.__wasm_call_ctors)();
      return made;
    });
    return;
  }
  try {
    postMessage(await answer(data.request));
  } catch (error) {
    postMessage({ crash: `${error} ${logged}`.trim(), path: pathInHand });
  }
});
