// Small helpers for the page's fixed elements.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Shows a line of text, or hides its element if there is none. @type {(id: string, text: string) => void} */
export function say(id, text) {
  byId(id).hidden = !text;
  byId(id).textContent = text;
}

/** A button that is `disabled` would lose the focus. @type {(id: string, isOn: boolean) => void} */
export const enable = (id, isOn) => byId(id).setAttribute("aria-disabled", String(!isOn));

/** @type {(id: string, act: () => void) => void} */
export function onClick(id, act) {
  byId(id).addEventListener("click", () => byId(id).getAttribute("aria-disabled") === "true" || act());
}

/** The bytes that `pack` has put into the page. @param {string} id */
export function packed(id) {
  const text = atob(byId(id).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Blob([bytes]);
}

/** @type {(blob: Blob, name: string) => void} */
export function download(blob, name) {
  const link = document.createElement("a");
  // With any other type, a browser may show the file, or change its name's ending.
  link.href = URL.createObjectURL(new Blob([blob], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}
