// The chosen files and their changes, and an engine that has them. When the engine is stopped or
// fails, the next request starts another.

import { packed } from "./dom.js";
import { Crashed, Engine, Stopped, compileEngine } from "./engine.js";
import { EditHistory } from "./history.js";

/**
 * @import { Chosen } from "./choosing.js"
 * @import { Progress } from "./engine.js"
 * @import { Change } from "./history.js"
 */

export class Session {
  history = new EditHistory();
  /** @type {Map<string, Blob | null>} */
  #files = new Map();
  /** The files that have made an engine fail. @type {Set<string>} */
  #tooHard = new Set();
  /** @type {string | undefined} */
  #profile;
  /** @type {Engine | undefined} */
  #engine;
  /** How often the work was stopped, so that a request can tell whether it was meanwhile. */
  #stops = 0;
  #onProgress;

  /** @param {(progress: Progress) => void} onProgress */
  constructor(onProgress) {
    this.#onProgress = onProgress;
  }

  get hasFiles() {
    return this.#files.size > 0;
  }

  /** The paths that some chosen files take the place of: a folder or a zip replaces all that was in it. @param {Chosen[]} files */
  static replacedBy(files) {
    const topOf = (/** @type {string} */ path) => path.split("/")[0];
    const tops = new Set(files.map(({ path }) => topOf(path)));
    return (/** @type {string} */ path) => tops.has(topOf(path));
  }

  /** @param {Chosen[]} files */
  add(files) {
    this.remove(Session.replacedBy(files));
    for (const { path, content } of files) this.#files.set(path, content);
  }

  /** @param {(path: string) => boolean} isGone */
  remove(isGone) {
    for (const paths of [this.#files, this.#tooHard]) for (const path of paths.keys()) if (isGone(path)) paths.delete(path);
    this.history.forget(isGone);
    this.stop();
  }

  /** @param {string | undefined} name One of the built-in profiles, where the page leaves the choice. */
  chooseProfile(name) {
    this.#profile = name;
    this.stop();
  }

  stop() {
    this.#stops++;
    this.#engine?.end(new Stopped());
    this.#engine = undefined;
  }

  /** Tells the engine of changes that the history has. @param {Change[]} changes */
  async apply(changes) {
    if (changes.filter(({ path }) => this.#tooHard.delete(path)).length > 0) this.stop();
    if (this.#engine) await this.ask({ command: "change", changes });
  }

  /** @type {Engine["ask"]} */
  async ask(request) {
    for (;;) {
      try {
        return await (this.#engine ?? (await this.#start())).ask(request);
      } catch (error) {
        if (!(error instanceof Crashed)) throw error;
        this.#engine = undefined;
        if (!error.path || this.#tooHard.has(error.path)) throw error;
        this.#tooHard.add(error.path);
      }
    }
  }

  async #start() {
    const stops = this.#stops;
    const module = await compileEngine();
    if (stops !== this.#stops) throw new Stopped();
    const engine = (this.#engine = new Engine(module, this.#onProgress));
    const listed = (/** @type {Map<string, Blob | null>} */ files) => [...files].map(([path, content]) => ({ path, content }));
    try {
      await engine.ask({
        command: "load", bundle: packed("bundle-data"), profile: this.#profile,
        files: listed(this.#files), changes: listed(this.history.current), too_hard: [...this.#tooHard],
      });
    } catch (error) {
      if (this.#engine === engine) this.stop();
      throw error;
    }
    return engine;
  }
}
