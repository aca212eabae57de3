// The reader's changes, and the steps that undo them. They are kept outside the engine, so that
// they outlive it.

/**
 * @typedef {{path: string, content: Blob | null}} Change With no content, the file is as it was chosen.
 * @typedef {{before: Change[], typedAt: number}} Step
 */

/** Typing with shorter pauses than this is undone in one step. */
const PAUSE_MS = 2000;

export class EditHistory {
  /** The files that have changed. @type {Map<string, Blob>} */
  current = new Map();
  /** @type {WeakSet<Blob>} */
  #downloaded = new WeakSet();
  /** @type {Step[]} */
  #steps = [];

  get canUndo() {
    return this.#steps.length > 0;
  }

  /** The paths whose changes are in no download. */
  get unsaved() {
    return [...this.current].filter(([, content]) => !this.#downloaded.has(content)).map(([path]) => path);
  }

  /** @type {(changes: Change[], how: "typed" | "repaired") => void} */
  record(changes, how) {
    if (changes.length === 0) return;
    const [last, now] = [this.#steps.at(-1), performance.now()];
    if (how === "typed" && last && now - last.typedAt < PAUSE_MS && last.before[0].path === changes[0].path) {
      last.typedAt = now;
    } else {
      const before = changes.map(({ path }) => ({ path, content: this.current.get(path) ?? null }));
      this.#steps.push({ before, typedAt: how === "typed" ? now : -Infinity });
    }
    this.#apply(changes);
  }

  /** Gives the changes that undo the last step. */
  undo() {
    const changes = this.#steps.pop()?.before ?? [];
    this.#apply(changes);
    return changes;
  }

  /** @param {Iterable<Blob>} contents */
  noteDownloaded(contents) {
    for (const content of contents) this.#downloaded.add(content);
  }

  /** Drops all that is known of some files. @param {(path: string) => boolean} isGone */
  forget(isGone) {
    for (const path of this.current.keys()) if (isGone(path)) this.current.delete(path);
    for (const step of this.#steps) step.before = step.before.filter(({ path }) => !isGone(path));
    this.#steps = this.#steps.filter((step) => step.before.length > 0);
  }

  /** @param {Change[]} changes */
  #apply(changes) {
    for (const { path, content } of changes) {
      if (content) this.current.set(path, content);
      else this.current.delete(path);
    }
  }
}
