// Over real files and real schemas, the page's findings are those of the command.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { launch, pack, project, rows, teiproof } from "./support.js";

const data = process.env.TEIPROOF_DATA;
assert.ok(data, "set TEIPROOF_DATA: see docs/development.md");

let browser;
before(async () => (browser = await launch(process.env.TEIPROOF_BROWSER ?? "chromium")));
after(() => browser.close());

/** `options` are given in `folder`, and `inputs` lie in it. */
async function compare(context, folder, inputs, options) {
  const zip = path.join(project(), "files.zip");
  execFileSync("zip", ["-qr", zip, ...inputs], { cwd: folder });
  const checker = await browser.open(pack(folder, "--no-config", ...options));
  await checker.choose(zip);
  const expected = rows(teiproof(folder, "check", "--no-config", "--format", "csv", zip, ...options).stdout.replaceAll(`${path.dirname(zip)}/`, ""));
  assert.ok(expected.length > 1);
  assert.deepEqual(await checker.rows(), expected);
  context.diagnostic(`${expected.length - 1} rows agree`);
  await checker.close();
}

for (const options of [["-p", "tei"], ["-p", "brill", "-p", "independent-header"]]) {
  test(`the corpus under ${options.join(" ")}`, (context) => compare(context, path.join(data, "corpus"), ["."], options));
}

for (const entry of fs.readdirSync(path.join(data, "schematron"), { withFileTypes: true }).filter((it) => it.isDirectory())) {
  const folder = path.join(data, "schematron", entry.name);
  const runs = fs.readFileSync(path.join(folder, "RUNS.tsv"), "utf8").trim().split("\n").slice(1);
  const options = [...new Set(runs.map((run) => run.split("\t")[0]))].flatMap((schema) => ["--schema", schema]);
  if (fs.existsSync(path.join(folder, "schema/catalog.xml"))) options.push("--catalog", "schema/catalog.xml");
  test(`the schemas of ${entry.name}`, (context) => compare(context, folder, ["docs", "changed"], options));
}
