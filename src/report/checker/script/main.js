// What each button does. Tasks run one after another, each to the end of its check.

import { listenForFiles } from "./choosing.js";
import { byId, counted, download, enable, onClick, say } from "./dom.js";
import { Editor } from "./editor.js";
import { Crashed, Stopped, compileEngine } from "./engine.js";
import { ResultsView } from "./results.js";
import { Session } from "./session.js";

/**
 * @import { Chosen } from "./choosing.js"
 * @import { Span } from "./editor.js"
 * @import { Progress } from "./engine.js"
 * @import { Change } from "./history.js"
 * @import { Action, Results } from "./results.js"
 */

const TYPING_PAUSE_MS = 150;
/** A quick task shows no progress bar. */
const PATIENCE_MS = 250;

const session = new Session(showProgress);
const editor = new Editor({ onInput: noteTyping, onClose: () => run(closeEditor) });
const view = new ResultsView(act);
const profileMenu = /** @type {HTMLSelectElement | null} */ (document.getElementById("profile"));
/** @type {Results | undefined} */
let results;
let queue = Promise.resolve();
let pendingTasks = 0;
/** @type {number | undefined} */
let typingTimer;

/** @param {() => Promise<void>} task */
function run(task) {
  document.body.dataset.tasks = String(++pendingTasks);
  queue = queue.then(async () => {
    showProgress({ done: 0, total: 0, path: "" });
    const timer = setTimeout(() => (byId("working").hidden = false), PATIENCE_MS);
    try {
      say("problem", "");
      await task();
    } catch (error) {
      showFailure(error);
    }
    clearTimeout(timer);
    const hadFocus = byId("working").contains(document.activeElement);
    byId("working").hidden = true;
    drawActions();
    if (hadFocus) byId(results ? "verdict" : "check-again").focus();
    document.body.dataset.tasks = String(--pendingTasks);
  });
}

/** @param {Progress} progress */
function showProgress({ done, total }) {
  const bar = /** @type {HTMLProgressElement} */ (byId("progress"));
  if (total > 0) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
  byId("progress-text").textContent = total > 0 ? `${done.toLocaleString("en")} of ${counted(total, "file")}` : "Getting ready";
}

/** @param {unknown} error */
function showFailure(error) {
  if (error instanceof Stopped || error instanceof Crashed) view.draw((results = undefined));
  const kept = session.history.current.size > 0 ? " Your changes are kept." : "";
  const message =
    error instanceof Stopped ? `You stopped the check, so there is no result.${kept}`
    : error instanceof Crashed ? `This browser could not finish the work. Try fewer files at a time.${kept} (${error.message})`
    : String(error instanceof Error ? error.message : error);
  say(editor.path === undefined ? "problem" : "editor-problem", message);
}

function drawActions() {
  const { history, hasFiles } = session;
  document.body.classList.toggle("has-files", hasFiles);
  byId("actions").hidden = !hasFiles;
  byId("again").hidden = !hasFiles || results !== undefined;
  enable("repair-all", results?.has_safe_repairs ?? false);
  for (const id of ["undo", "editor-undo"]) enable(id, history.canUndo);
  for (const id of ["save-report", "save-table"]) enable(id, results !== undefined);
  enable("download", history.current.size > 0);
  enable("editor-download", history.current.has(editor.path ?? ""));
  byId("download").classList.toggle("primary", history.unsaved.length > 0);
}

/** @param {string} text */
function notify(text) {
  const unsaved = session.history.unsaved.length;
  const reminder = unsaved > 0 ? `${counted(unsaved, "changed file")} not downloaded yet.` : "";
  byId("notice").textContent = `${text} ${reminder}`.trim();
}

async function refresh() {
  results = await session.ask({ command: "results", shown: view.shown(editor.path) });
  view.draw(results);
  view.markStale(editor.typed !== undefined);
}

async function checkAfresh() {
  view.draw((results = undefined));
  notify("");
  if (!session.hasFiles) return;
  view.startWith(await session.ask({ command: "worst" }));
  await refresh();
  byId("verdict").focus();
}

/** Also shows what has become of the file in the editor. @type {(changes: Change[], message: string) => Promise<void>} */
async function showChanged(changes, message) {
  view.markStale(true);
  notify(message);
  await session.apply(changes);
  if (editor.path !== undefined) await openFile(editor.path);
  else await refresh();
}

/** @param {string} path */
async function openFile(path) {
  editor.show(path, await session.ask({ command: "open", path }));
  await refresh();
}

/** Gives the engine what has been typed. */
async function sync() {
  const { path, typed } = editor;
  if (typed === undefined) return;
  const { changes, text } = await session.ask({ command: "edit", path, text: typed });
  session.history.record(changes, "typed");
  editor.noteSynced(typed, text);
  say("editor-problem", "");
  notify("");
  await session.apply(changes);
}

function noteTyping() {
  view.markStale(true);
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => run(() => sync().then(refresh)), TYPING_PAUSE_MS);
}

/** Runs a task that may replace the text in the editor. @param {() => Promise<void>} task */
const runAfterTyping = (task) => run(() => editor.whileFrozen(() => sync().then(task)));

async function closeEditor() {
  const { path } = editor;
  if (path === undefined) return;
  await editor.whileFrozen(() => sync().catch((error) => {
    if (!confirm(`What you typed last cannot be kept. Close the file all the same?\n\n${error.message}`)) throw error;
  }));
  editor.close();
  await refresh();
  view.focusCard(path);
}

/** @param {{command: string, finding?: string}} request */
async function repair(request) {
  const { changes, message } = await session.ask(request);
  session.history.record(changes, "repaired");
  await showChanged(changes, message);
}

/** @param {string[]} paths */
async function downloadMended(paths) {
  const contents = paths.flatMap((path) => session.history.current.get(path) ?? []);
  if (contents.length === 0) return;
  const name = paths.length === 1 ? (paths[0].split("/").at(-1) ?? "") : "mended-files.zip";
  const files = paths.map((path) => ({ path, content: session.history.current.get(path) }));
  download(paths.length === 1 ? contents[0] : await session.ask({ command: "zip", files }), name);
  session.history.noteDownloaded(contents);
  notify(`Look for ${name} among your downloads.`);
}

/** @type {(format: string, name: string) => Promise<void>} */
async function saveReport(format, name) {
  download(await session.ask({ command: "report", format }), name);
  notify(`Look for ${name} among your downloads.`);
}

/** @param {Action} action */
function act({ action, path, span, finding }) {
  if (action === "repair") runAfterTyping(() => repair({ command: "repair", finding }));
  else if (action !== "open") run(refresh);
  else runAfterTyping(async () => {
    await openFile(path);
    editor.goTo(/** @type {Span} */ ((span || "1 1 1 1").split(" ").map(Number)));
  });
}

/** @param {(path: string) => boolean} isGone */
function mayDiscard(isGone) {
  const lost = session.history.unsaved.filter(isGone).length;
  return lost === 0 || confirm(`You have not downloaded your changes to ${counted(lost, "file")}. Throw them away?`);
}

/** Ends the work under way, whose result nobody wants now. @param {() => void} change */
function restart(change) {
  session.stop();
  run(async () => {
    change();
    await checkAfresh();
  });
}

/** @param {Chosen[]} files */
function takeFiles(files) {
  if (editor.path !== undefined) say("editor-problem", "Go back to all files before you add more.");
  else if (files.length === 0) say("problem", "There is no file in what you chose.");
  else if (mayDiscard(Session.replacedBy(files))) restart(() => session.add(files));
}

listenForFiles(takeFiles);
session.chooseProfile(profileMenu?.value);
profileMenu?.addEventListener("change", () => run(async () => {
  session.chooseProfile(profileMenu.value);
  await checkAfresh();
  profileMenu.focus();
}));
onClick("stop", () => session.stop());
onClick("check-again", () => run(checkAfresh));
onClick("repair-all", () => run(() => repair({ command: "repair-all" })));
for (const id of ["undo", "editor-undo"]) onClick(id, () => runAfterTyping(() => showChanged(session.history.undo(), "Undone.")));
onClick("download", () => run(() => downloadMended([...session.history.current.keys()])));
onClick("editor-download", () => runAfterTyping(() => downloadMended([editor.path ?? ""])));
onClick("save-report", () => run(() => saveReport("html", "report.html")));
onClick("save-table", () => run(() => saveReport("csv", "report.csv")));
onClick("start-again", () => {
  if (!mayDiscard(() => true)) return;
  restart(() => session.remove(() => true));
  byId("choose-files").focus();
});
addEventListener("beforeunload", (event) => {
  if (session.history.unsaved.length > 0 || editor.typed !== undefined) event.preventDefault();
});
compileEngine().catch(() => say("problem", "This browser cannot run the check. Open the page in a recent Chrome, Edge or Firefox."));
