// The checker page as a partner uses it, in both browsers. Screenshots go to target/screenshots.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";

import { launch, pack, project, rows, teiproof } from "./support.js";

const letter = (title = "<title>Tides of the Baie d'Écalgrain</title>", term = "Tides") => `<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        ${title}
      </titleStmt>
      <publicationStmt><publisher>Harbour Press</publisher></publicationStmt>
      <sourceDesc><p>Born digital.</p></sourceDesc>
    </fileDesc>
    <profileDesc><textClass><keywords><term>${term}</term></keywords></textClass></profileDesc>
  </teiHeader>
  <text><body><p>High water.</p></body></text>
</TEI>
`;
const REPAIRABLE = letter("<title level='M'>Écalgrain</title>");
const asOnWindows = (text) => Buffer.from(text.replace("UTF-8", "ISO-8859-1").replaceAll("\n", "\r\n"), "latin1");
const NAMES_A_COMMAND = /(^|[\s(`>])--[a-z]|teiproof (fix|vendor|check)|teiproof\.yaml/;

const house = project({
  "rules/house.yaml": `teiproof: 1
profile: harbour
title: Harbour Press
extends: tei-p5
schema:
  schematron: checks/house.sch
vocabularies:
  subjects: ../lists/subjects.txt
rules:
  subject:
    title: Subjects come from the house list
    given: profileDesc/textClass/keywords/term
    then: {one-of: $subjects}
`,
  "lists/subjects.txt": "Tides\nHarbours\n",
  "rules/checks/house.sch": `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="t" uri="http://www.tei-c.org/ns/1.0"/>
  <pattern><rule context="t:publisher">
    <assert id="known" test=". = doc('presses.xml')//press">This press is not known.</assert>
  </rule></pattern>
</schema>`,
  "rules/checks/presses.xml": "<presses><press>Harbour Press</press></presses>",
});
const page = pack(house, "-p", "rules/house.yaml");

const partner = project({
  "letters/good.xml": letter(),
  "letters/level.xml": asOnWindows(REPAIRABLE),
  "letters/press.xml": letter(undefined, "Storms").replace("Harbour Press", "<![CDATA[<img src=x onerror=alert(1)>]]>"),
  "letters/lacking.xml": letter("<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='https://example.invalid/t.xml'/>"),
  "letters/old/<b>level.xml": REPAIRABLE,
  "letters/word.xml": "PK\x03\x04 not XML",
});
const at = (name) => path.join(partner, name);
execFileSync("zip", ["-qr", "letters.zip", "letters"], { cwd: partner });
const native = (...paths) => rows(teiproof(partner, "check", "-p", path.join(house, "rules/house.yaml"), "--format", "csv", ...paths).stdout);

test("the page shows nothing of the machine that made it", () => {
  const bundle = fs.readFileSync(page, "utf8").match(/id="bundle-data"[^>]*>([^<]*)/)[1];
  const names = Buffer.from(bundle, "base64").toString("latin1");
  assert.ok(names.includes("/lists/subjects.txt") && !names.includes(path.basename(house)));
});

for (const name of ["chromium", "firefox"]) describe(name, () => {
  let browser;
  before(async () => (browser = await launch(name)));
  after(() => browser.close());

  test("a zip gets the command's findings, in words for someone without it", async () => {
    const checker = await browser.open(page);
    assert.match(await checker.text("main"), /Harbour Press[^]*Nothing leaves your computer/);
    await checker.screenshot("empty");
    await checker.choose(at("letters.zip"));
    await checker.screenshot("results");
    const found = await checker.rows();
    assert.deepEqual(found, native("letters.zip"));
    for (const part of ["harbour/subject", "not known", "xml/unresolved", "xml/well-formed"]) assert.ok(found.join().includes(part), part);

    while (await checker.page.$("details.file:not([open])")) await checker.click("details.file:not([open]) summary");
    assert.doesNotMatch(await checker.text("main"), NAMES_A_COMMAND);
    assert.equal(await checker.page.$("main img, h3 b"), null);
    const report = String(await checker.download("report.html", () => checker.click("#save-report")));
    assert.match(report, /5 of 6 files need mending/);
    assert.doesNotMatch(report.replace(/<style>[^]*<\/style>/, ""), NAMES_A_COMMAND);
    await checker.close();
  });

  test("the policy allows no request", async () => {
    const checker = await browser.open(page);
    const blocked = await checker.page.evaluate(() => new Promise((resolve) => {
      document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
      fetch("data:,x").then(() => resolve("nothing"), () => {});
    }));
    assert.equal(blocked, "connect-src");
    await checker.page.close();
  });

  test("a fault is opened, mended, undone and downloaded by keyboard alone", async () => {
    const checker = await browser.open(page);
    const { keyboard } = checker.page;
    await checker.choose(at("letters/level.xml"));
    await checker.tabTo("Open line 6");
    await checker.press("Enter");
    await checker.screenshot("editor");
    const selected = await checker.page.$eval("#text", (area) => area.value.slice(area.selectionStart, area.selectionEnd));
    assert.equal(selected, "level='M'");

    await checker.after(() => keyboard.type("level='a'\ntype='main'"));
    assert.equal(await checker.text("#editor-status"), "This file passes.");
    await checker.press("Escape");
    assert.match(await checker.text("#verdict"), /The file passes/);
    await checker.page.focus("#verdict");
    await checker.tabTo("Download mended files");
    const typed = await checker.download("level.xml", () => checker.press("Enter"));
    assert.deepEqual(typed, asOnWindows(REPAIRABLE.replace("level='M'", "level='a'\ntype='main'")));

    await checker.page.focus("#undo");
    while (await checker.page.$("#undo[aria-disabled=false]")) await checker.press("Enter");
    assert.match(await checker.text("#verdict"), /The file needs mending/);
    await checker.tabTo("Accept this repair");
    await checker.press("Enter");
    const repaired = await checker.download("level.xml", () => checker.click("#download"));
    assert.deepEqual(repaired, asOnWindows(REPAIRABLE.replace("'M'", "'m'")));
    await checker.close();
  });

  test("all safe repairs are those of the command, and are not lost unasked", async () => {
    const checker = await browser.open(page);
    await checker.choose(at("letters.zip"));
    await checker.click("#repair-all");
    assert.match(await checker.text("#notice"), /Made 2 repairs in 2 files.*2 changed files not downloaded/);
    const asksFirst = () => checker.page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
    assert.ok(await asksFirst());
    const question = new Promise((resolve) => checker.page.once("dialog", (dialog) => dialog.dismiss().then(() => resolve(dialog.message()))));
    await checker.page.click("#start-again");
    assert.match(await question, /not downloaded your changes to 2 files/);

    const out = project({ "mended.zip": await checker.download("mended-files.zip", () => checker.click("#download")) });
    assert.ok(!(await asksFirst()));
    execFileSync("unzip", ["-q", "mended.zip"], { cwd: out });
    teiproof(partner, "fix", "letters", "-p", path.join(house, "rules/house.yaml"), "--out-dir", path.join(out, "native"));
    for (const file of ["level.xml", "old/<b>level.xml"]) {
      assert.deepEqual(fs.readFileSync(path.join(out, "letters/letters", file)), fs.readFileSync(path.join(out, "native", file)));
    }
    await checker.close();
  });

  test("it fits a phone", async () => {
    const checker = await browser.open(page, { width: 375, height: 700 });
    const overflow = (selector) => checker.page.$eval(selector, (element) => element.scrollWidth - element.clientWidth);
    await checker.choose(at("letters/level.xml"), at("letters/press.xml"));
    assert.equal(await overflow("html"), 0);
    await checker.screenshot("phone-results");
    await checker.click("[data-action=open]");
    assert.equal(await overflow("dialog"), 0);
    await checker.screenshot("phone-editor");
    await checker.close();
  });

  test("what is too large, too hard or no XML gets a message, and the rest is checked", async () => {
    const deep = letter(`<title>${"<hi>".repeat(240)}Deep${"</hi>".repeat(240)}</title>`);
    const folder = project({ "deep.xml": deep, "hard.xml": letter(), "huge.xml": "", "scan.pdf": "%PDF-1.7", "z.xml": letter() });
    fs.truncateSync(path.join(folder, "huge.xml"), 300e6);
    // No file exhausts every browser, so this page's worker fails on one as if it had.
    const failing = fs.readFileSync(page, "utf8").replace(/(id="worker-data"[^>]*>)([^<]*)/, (_, tag, data) =>
      tag + btoa(atob(data).replace("read_blob(blob, start, length) {", "$& if (pathInHand === 'hard.xml') throw new RangeError();")));
    const checker = await browser.open(path.join(project({ "page.html": failing }), "page.html"));
    await checker.choose(...fs.readdirSync(folder).map((file) => path.join(folder, file)));
    const expected = [/^deep.xml\|pass/, /^hard.xml\|error.*for this browser/, /^huge.xml\|error.*larger than 250 MB/, /^scan.pdf\|fail.*PDF/, /^z.xml\|pass/];
    const found = (await checker.rows()).slice(1);
    assert.equal(found.length, expected.length, found.join("\n"));
    found.forEach((row, index) => assert.match(row, expected[index]));
    await checker.close();
  });

  test("a thousand files show progress, can be stopped, and can be checked again", async () => {
    const folder = project(Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`${index}.xml`, index % 2 ? REPAIRABLE : letter()])));
    // The first file is long, so that there is time to stop.
    fs.writeFileSync(path.join(folder, "0.xml"), letter("<title>Tides</title>".repeat(100_000)));
    const checker = await browser.open(page);
    await checker.pick(...fs.readdirSync(folder).map((file) => path.join(folder, file)));
    await checker.page.waitForFunction(() => !document.getElementById("working").hidden && /of 1,000 files/.test(document.getElementById("progress-text").textContent), { polling: 10 });
    await checker.after(() => checker.page.$eval("#stop", (button) => button.click()));
    assert.match(await checker.text("#problem"), /You stopped the check/);
    assert.equal(await checker.text("#verdict"), "");
    await checker.click("#check-again");
    assert.match(await checker.text("#verdict"), /500 of 1,000 files need mending/);
    await checker.click("[data-action=more-files]");
    assert.equal((await checker.page.$$(".file")).length, 600);
    await checker.close();
  });

  test("with no profile it offers the built-in ones", async () => {
    const checker = await browser.open(pack(project()));
    await checker.choose(at("letters/good.xml"));
    assert.match(await checker.text("#verdict"), /The file passes/);
    await checker.after(() => checker.page.select("#profile", "brill"));
    assert.deepEqual(await checker.rows(), rows(teiproof(at("letters"), "check", "-p", "brill", "--format", "csv", "good.xml").stdout));
    assert.match(await checker.text("#verdict"), /needs mending/);
    await checker.close();
  });

  if (name === "chromium") test("a dropped folder keeps its paths", async () => {
    const checker = await browser.open(page);
    await checker.drop(at("letters"));
    assert.deepEqual(await checker.rows(), native("letters"));
    const folder = project({ "a/a.xml": letter(), "b/c/b.xml": REPAIRABLE, "c.xml": letter() });
    await checker.drop(...["a", "b", "c.xml"].map((name) => path.join(folder, name)));
    const paths = (await checker.rows()).map((row) => row.split("|")[0]);
    assert.deepEqual(paths.slice(1, 5), ["a/a.xml", "b/c/b.xml", "c.xml", "letters/good.xml"]);
    await checker.close();
  });
});
