// Puts the engine's markup into the page, and keeps track of how much of it is unfolded.
// The engine has escaped all text in it: see src/report/checker/results.rs.

import { byId } from "./dom.js";

/**
 * @typedef {{verdict: string, files: string, remarks: string, editor: string, status: string, has_safe_repairs: boolean}} Results
 * @typedef {{action: string, path: string, span: string, finding: string}} Action
 */

const FILES_AT_ONCE = 100;
const FINDINGS_AT_ONCE = 20;

export class ResultsView {
  #files = FILES_AT_ONCE;
  #besideEditor = FINDINGS_AT_ONCE;
  /** @type {Map<string, number>} */
  #unfolded = new Map();
  /** @type {Map<string, string>} */
  #drawn = new Map();

  /** @param {(action: Action) => void} act */
  constructor(act) {
    document.addEventListener("click", (event) => {
      const button = event.target instanceof Element && event.target.closest("[data-action]");
      if (!(button instanceof HTMLElement)) return;
      event.preventDefault();
      const { action = "", path = "", span = "", finding = "" } = button.dataset;
      this.#unfold(action, decodeURIComponent(path), button.closest("dialog") !== null);
      act({ action, path: decodeURIComponent(path), span, finding });
    });
  }

  /** What to ask the engine for. @param {string | undefined} editing */
  shown(editing) {
    const beside = editing === undefined ? null : [editing, this.#besideEditor];
    return { files: this.#files, findings: Object.fromEntries(this.#unfolded), editing: beside };
  }

  /** @param {string[]} paths */
  startWith(paths) {
    this.#files = FILES_AT_ONCE;
    this.#unfolded = new Map(paths.map((path) => [path, FINDINGS_AT_ONCE]));
  }

  /** With none, the page says nothing of any file. @param {Results} [results] */
  draw(results) {
    this.#fill("verdict", results?.verdict ?? "");
    this.#fill("files", results?.files ?? "");
    this.#fill("remarks", results?.remarks ?? "");
    this.#fill("editor-findings", results?.editor ?? "");
    byId("editor-status").textContent = results?.status ?? "";
    this.markStale(false);
  }

  /** @param {boolean} isStale */
  markStale(isStale) {
    for (const id of ["verdict", "files", "editor-findings", "editor-status"]) byId(id).setAttribute("aria-busy", String(isStale));
  }

  /** @param {string} path */
  focusCard(path) {
    const card = [...byId("files").querySelectorAll("[data-card]")].find((it) => decodeURIComponent(it.getAttribute("data-card") ?? "") === path);
    /** @type {HTMLElement} */ (card?.firstElementChild ?? byId("verdict")).focus();
  }

  /** @type {(action: string, path: string, isBesideEditor: boolean) => void} */
  #unfold(action, path, isBesideEditor) {
    if (action === "more-files") this.#files += 5 * FILES_AT_ONCE;
    else if (action === "more-findings" && isBesideEditor) this.#besideEditor += 5 * FINDINGS_AT_ONCE;
    else if (action === "more-findings") this.#unfolded.set(path, (this.#unfolded.get(path) ?? 0) + 5 * FINDINGS_AT_ONCE);
    else if (action === "fold" && !this.#unfolded.delete(path)) this.#unfolded.set(path, FINDINGS_AT_ONCE);
  }

  /** The keyboard's focus passes to the control that takes the place of the one that had it. @type {(id: string, markup: string) => void} */
  #fill(id, markup) {
    if (this.#drawn.get(id) === markup) return;
    this.#drawn.set(id, markup);
    const controls = () => /** @type {HTMLElement[]} */ ([...byId(id).querySelectorAll("button, .file-head")]);
    const position = controls().findIndex((control) => control === document.activeElement);
    // eslint-disable-next-line no-restricted-properties -- maud has escaped it.
    byId(id).innerHTML = markup;
    if (position >= 0) (controls()[position] ?? controls().at(-1) ?? byId(id)).focus({ preventScroll: true });
  }
}
