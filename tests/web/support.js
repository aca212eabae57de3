// A scratch project, the binary run inside it, and a packed page opened from `file://`.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

import puppeteer from "puppeteer-core";

export const REPOSITORY = path.resolve(import.meta.dirname, "../..");
const BINARY = process.env.TEIPROOF ?? path.join(REPOSITORY, "target/debug/teiproof");
const SCREENSHOTS = path.join(REPOSITORY, "target/screenshots");
/** Real files take minutes in an engine that is not optimised. */
const TIMEOUT = process.env.TEIPROOF_DATA ? 600_000 : 90_000;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "teiproof-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/** A new folder with these files. */
export function project(files = {}) {
  const folder = fs.mkdtempSync(path.join(scratch, "project-"));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export function teiproof(cwd, ...args) {
  const run = spawnSync(BINARY, args, { cwd, encoding: "utf8", maxBuffer: 1 << 30 });
  assert.ifError(run.error);
  return run;
}

/** The path of a page, which lies far from the files that it was made of. */
export function pack(cwd, ...args) {
  const page = path.join(project(), "checker.html");
  const run = teiproof(cwd, "pack", "--out", page, ...args);
  assert.equal(run.status, 0, run.stderr);
  return page;
}

/** The rows of a CSV report without their help, which the page words for itself. */
export function rows(csv) {
  const HELP = 11;
  const cells = (line) => [...line.matchAll(/"((?:[^"]|"")*)"/g)].map((match) => match[1]);
  const all = csv.split("\r\n").filter(Boolean).map((line) => cells(line).toSpliced(HELP, 1));
  return all.filter((row) => row[3] !== "teiproof/run").map((row) => row.join("|"));
}

function onPath(...names) {
  return execFileSync("sh", ["-c", names.map((name) => `command -v ${name}`).join(" || ")], { encoding: "utf8" }).trim();
}

export async function launch(name) {
  const downloads = project();
  const quiet = ["--disable-gpu", "--disable-quic", "--disable-component-update"];
  const options = name === "firefox"
    ? {
      browser: "firefox",
      executablePath: onPath("firefox-esr", "firefox"),
      extraPrefsFirefox: { "browser.download.dir": downloads, "browser.download.folderList": 2, "browser.download.alwaysOpenPanel": false },
    }
    : {
      executablePath: onPath("chromium"),
      args: process.getuid?.() === 0 ? [...quiet, "--no-sandbox"] : quiet,
      downloadBehavior: { policy: "allow", downloadPath: downloads },
    };
  const browser = await puppeteer.launch({ ...options, protocolTimeout: TIMEOUT });
  return { close: () => browser.close(), open: (page, viewport) => Checker.open(browser, { name, downloads }, page, viewport) };
}

/** A checker page in a tab. */
class Checker {
  /** What the page has thrown or asked the network for. */
  faults = [];

  static async open(browser, { name, downloads }, file, viewport = { width: 1200, height: 900 }) {
    const checker = Object.assign(new Checker(), { name, downloads, page: await browser.newPage() });
    const { page, faults } = checker;
    page.setDefaultTimeout(TIMEOUT);
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
    await page.setViewport(viewport);
    await page.goto(pathToFileURL(file).href);
    return checker;
  }

  /** Does something that starts a task, and waits until all tasks have ended. */
  async after(action) {
    await this.page.evaluate(() => delete document.body.dataset.tasks);
    await action();
    await this.page.waitForFunction(() => document.body.dataset.tasks === "0" && !document.querySelector("[aria-busy=true]"), { polling: 20 });
  }

  async pick(...files) {
    await (await this.page.$("#file-input")).uploadFile(...files);
  }

  choose(...files) {
    return this.after(() => this.pick(...files));
  }

  /** Chromium alone lets a test drop what lies on the disk. */
  async drop(...files) {
    const session = await this.page.createCDPSession();
    const data = { items: [], files, dragOperationsMask: 1 };
    await this.after(async () => {
      for (const type of ["dragEnter", "dragOver", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: 50, y: 50, data });
    });
  }

  click(selector) {
    return this.after(() => this.page.click(selector));
  }

  press(key) {
    return this.after(() => this.page.keyboard.press(key));
  }

  /** Presses Tab until the focus is on a control with this text. */
  async tabTo(label) {
    for (let presses = 0; presses < 60; presses++) {
      await this.page.keyboard.press("Tab");
      if (await this.page.evaluate((label) => document.activeElement.matches("button, summary") && document.activeElement.textContent.includes(label), label)) return;
    }
    assert.fail(`the keyboard does not reach ${label}`);
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.innerText);
  }

  /** The bytes of the file that an action downloads. */
  async download(name, action) {
    const file = path.join(this.downloads, name);
    await action();
    const isWhole = () => fs.readdirSync(this.downloads).join() === name && fs.statSync(file).size > 0;
    for (let waited = 0; !isWhole(); waited += 50) {
      assert.ok(waited < 30_000, `no ${name} among ${fs.readdirSync(this.downloads)}`);
      await sleep(50);
    }
    const bytes = fs.readFileSync(file);
    fs.rmSync(file);
    await this.page.bringToFront();
    return bytes;
  }

  async rows() {
    return rows(String(await this.download("report.csv", () => this.click("#save-table"))));
  }

  async screenshot(name) {
    fs.mkdirSync(SCREENSHOTS, { recursive: true });
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${this.name}-${name}.png`) });
  }

  async close() {
    assert.deepEqual(this.faults, []);
    await this.page.close();
  }
}
