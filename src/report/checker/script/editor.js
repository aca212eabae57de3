// The source of one file in a dialog, with line numbers. It knows nothing of checking.

import { byId, say } from "./dom.js";

/** @typedef {[line: number, column: number, endLine: number, endColumn: number]} Span From 1, in characters. */

const dialog = /** @type {HTMLDialogElement} */ (byId("editor"));
const area = /** @type {HTMLTextAreaElement} */ (byId("text"));

export class Editor {
  /** The file that is open. @type {string | undefined} */
  path;
  /** The text as the engine has it. */
  #synced = "";
  #lines = 0;
  #markedLine = 0;
  #isLocked = false;

  /** @param {{onInput: () => void, onClose: () => void}} handlers */
  constructor({ onInput, onClose }) {
    area.addEventListener("input", () => {
      this.#markedLine = 0;
      this.#drawLines();
      onInput();
    });
    area.addEventListener("scroll", () => this.#followScroll());
    byId("editor-close").addEventListener("click", onClose);
    dialog.addEventListener("cancel", (event) => {
      event.preventDefault();
      onClose();
    });
    // A second Escape closes a dialog whatever the page says. What was typed is still in it.
    dialog.addEventListener("close", () => {
      if (this.path === undefined || dialog.open) return;
      dialog.showModal();
      onClose();
    });
  }

  /** The text, if the engine does not have it yet. */
  get typed() {
    return this.path !== undefined && area.value !== this.#synced ? area.value : undefined;
  }

  /** @type {(path: string, file: {text: string, locked: string | null}) => void} */
  show(path, { text, locked }) {
    if (path !== this.path) this.#markedLine = 0;
    this.path = path;
    this.#isLocked = area.readOnly = locked !== null;
    byId("editor-name").textContent = path;
    say("editor-problem", locked ?? "");
    this.noteSynced(area.value, text);
    if (!dialog.open) dialog.showModal();
  }

  /** The engine was sent one text, and has another if the file's encoding lacks a character. @type {(sent: string, text: string) => void} */
  noteSynced(sent, text) {
    if (area.value === sent && text !== sent) {
      const { selectionEnd, scrollTop, scrollLeft } = area;
      const isBeforeChange = text.startsWith(sent.slice(0, selectionEnd));
      const caret = Math.max(0, isBeforeChange ? selectionEnd : selectionEnd + text.length - sent.length);
      area.value = text;
      area.setSelectionRange(caret, caret);
      area.scrollTo(scrollLeft, scrollTop);
    }
    this.#synced = text;
    this.#drawLines();
  }

  /** Keys typed during a repair would be lost with the text that it replaces. @type {(work: () => Promise<void>) => Promise<void>} */
  async whileFrozen(work) {
    area.readOnly = true;
    try {
      await work();
    } finally {
      area.readOnly = this.#isLocked;
    }
  }

  close() {
    this.path = undefined;
    dialog.close();
  }

  /** Selects a span, and scrolls it into view. @param {Span} span */
  goTo([line, column, endLine, endColumn]) {
    const lines = area.value.split("\n");
    const before = (/** @type {number} */ row, /** @type {number} */ place) => [...(lines[row - 1] ?? "")].slice(0, place - 1).join("");
    const offset = (/** @type {number} */ row, /** @type {number} */ place) =>
      lines.slice(0, row - 1).reduce((sum, text) => sum + text.length + 1, before(row, place).length);
    area.setSelectionRange(offset(line, column), offset(endLine, endColumn));
    area.focus({ preventScroll: true });

    const { font, lineHeight } = getComputedStyle(area);
    const ruler = document.createElement("canvas").getContext("2d");
    if (ruler) ruler.font = font;
    const left = ruler?.measureText(before(line, column).replaceAll("\t", "    ")).width ?? 0;
    area.scrollTo(left < area.clientWidth / 2 ? 0 : left - area.clientWidth / 4, (line - 1) * parseFloat(lineHeight) - area.clientHeight / 3);
    this.#markedLine = line;
    this.#followScroll();
  }

  #drawLines() {
    let lines = 1;
    for (let text = area.value, at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
    if (lines !== this.#lines) byId("line-numbers").textContent = Array.from({ length: lines }, (_, index) => index + 1).join("\n");
    this.#lines = lines;
    this.#followScroll();
  }

  #followScroll() {
    const { lineHeight, paddingTop } = getComputedStyle(area);
    byId("line-numbers").scrollTop = area.scrollTop;
    byId("current-line").hidden = this.#markedLine === 0;
    byId("current-line").style.top = `${parseFloat(paddingTop) + (this.#markedLine - 1) * parseFloat(lineHeight) - area.scrollTop}px`;
  }
}
