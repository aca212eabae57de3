// The ways in which files come to the page: the two buttons, and dropping.

import { byId, onClick } from "./dom.js";

/** @typedef {{path: string, content: Blob | null}} Chosen With no content, the browser cannot open it. */

/** A repository's history has many files, and none to check. @param {string} path */
const isWanted = (path) => !path.split("/").includes(".git");

/** A file or a folder, in whichever of two interfaces the browser has. @typedef {FileSystemEntry | FileSystemHandle} Dropped */

/** @type {(item: Dropped) => Promise<File | Dropped[]>} */
async function contentOf(item) {
  /** @type {Dropped[]} */
  const children = [];
  if ("kind" in item) {
    if (item.kind === "file") return /** @type {FileSystemFileHandle} */ (item).getFile();
    for await (const child of /** @type {FileSystemDirectoryHandle} */ (item).values()) children.push(child);
    return children;
  }
  if (item.isFile) return new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (item).file(resolve, reject));
  // A reader gives some entries at a time, and then none.
  for (const reader = /** @type {FileSystemDirectoryEntry} */ (item).createReader(); ; ) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return children;
    for (const child of some) children.push(child);
  }
}

/** @type {(item: Dropped, folder: string) => Promise<Chosen[]>} */
async function filesOf(item, folder) {
  const path = folder + item.name;
  if (!isWanted(path)) return [];
  const content = await contentOf(item).catch(() => null);
  if (Array.isArray(content)) return (await Promise.all(content.map((child) => filesOf(child, `${path}/`)))).flat();
  // The engine lists a file by its ending, and a folder that cannot be read must not go unseen.
  const isFile = "kind" in item ? item.kind === "file" : item.isFile;
  return [{ path: isFile ? path : `${path}/*.xml`, content }];
}

/** @type {(transfer: DataTransfer) => Promise<Chosen[]>} */
async function filesOfDrop(transfer) {
  // The items are gone once the event has ended, so each is asked before anything is awaited.
  const pending = [...transfer.items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return file ? [{ path: file.name, content: file }] : [];
    // On a page from `file://`, Chromium can read a folder only through a handle.
    const { getAsFileSystemHandle } = /** @type {{getAsFileSystemHandle?: () => Promise<FileSystemHandle | null>}} */ (item);
    return filesOf((await getAsFileSystemHandle?.call(item).catch(() => null)) ?? entry, "");
  });
  return (await Promise.all(pending)).flat();
}

/** @param {(files: Chosen[]) => void} take */
export function listenForFiles(take) {
  for (const [button, id] of [["choose-files", "file-input"], ["choose-folder", "folder-input"]]) {
    const input = /** @type {HTMLInputElement} */ (byId(id));
    onClick(button, () => input.click());
    input.addEventListener("change", () => {
      const files = [...(input.files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, content: file }));
      // The same file may be chosen again, once it has been mended elsewhere.
      input.value = "";
      take(files.filter(({ path }) => isWanted(path)));
    });
  }

  // The whole page takes a drop: beside the box, the browser would open the file in its place.
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  const endDrag = () => document.body.classList.remove("dragging");
  addEventListener("dragleave", (event) => event.relatedTarget || endDrag());
  addEventListener("mousemove", endDrag);
  addEventListener("drop", async (event) => {
    setTimeout(endDrag);
    if (!event.dataTransfer || !hasFiles(event)) return;
    // Chromium's handles pass over files with odd names, in silence. The input that covers the page
    // during a drag misses none, but it takes only one folder.
    const [first, ...others] = event.dataTransfer.items;
    const isOneFolder = others.length === 0 && first.webkitGetAsEntry()?.isDirectory;
    if (isOneFolder && "getAsFileSystemHandle" in first && event.target === byId("folder-input")) return;
    event.preventDefault();
    take(await filesOfDrop(event.dataTransfer));
  });
}
