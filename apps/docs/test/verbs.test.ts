import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { codeBlocks, site } from "./code-blocks.js";

const { code } = codeBlocks.find(({ page }) => page === "apps/docs/verbs.md");
const jobs = new Map([...code.matchAll(/^# (.+)\n(.+)$/gm)].map(([, title, line]) => [title, line]));

const answers = {
  "The ten commonest values": /^city,count\nBath,2\nZürich,1\nKraków,1\nSão Paulo,1\n東京,1\n$/,
  "Totals by group":
    /^status,column,.*\nopen,total,number,3,0,19.99,120.5,188.74,.*\nclosed,.*,1115,557.5,.*\npaused,.*,310,310,\n$/,
  "Filter and sort": /^id,.*\n1006,.*,1040.00\n1004,.*,310.00\n1001,.*,120.50\n$/,
  "A join":
    /^id,customer,city,status,total,country,since\n1001,.*,Switzerland,2019\n1002,.*\n1004,.*\n1006,.*,England,2024\n$/,
  "Monthly files with differing columns":
    /^id,city,total,coupon,file\n901,Bath,35.00,,jan.csv\n.*\n951,Zürich,88.10,WINTER,feb.csv\n.*\n$/,
  "Summary statistics":
    /\ncity,text,6,0,Bath,東京,,,\n.*\ntotal,number,6,0,19.99,1040,1613.74,268.95666+\d,391.\d+\n$/,
  "A nested API reply":
    /^id,user.name,user.city,tags\n7,Harbour Supplies,Zürich,"\[""trade""\]"\n8,Market Engine,Bath,\[\]\n$/,
  "JSON with real numbers":
    /^\{"id":1001,"customer":"Harbour Supplies","city":"Zürich","status":"open","total":120.50\}\n/,
  "A file for each value": /^by-status\/closed.csv:3\nby-status\/open.csv:4\nby-status\/paused.csv:2\n$/,
};

test("the page opens with the nine jobs", () => expect([...jobs.keys()]).toEqual(Object.keys(answers)));

test.each(Object.entries(answers))("%s", async (title, answer) => {
  const cwd = mkdtempSync(join(tmpdir(), "procflow-jobs-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  cpSync(join(site, "samples"), cwd, { recursive: true });
  const bin = createRequire(import.meta.url).resolve("@procflow/flatdata/bin");
  const script = `flatdata() { "$0" "${bin}" "$@"; }; ${jobs.get(title)}; [ ! -d by-status ] || grep -c '' by-status/*`;
  const result = await promisify(execFile)("bash", ["-eo", "pipefail", "-c", script, process.execPath], {
    cwd,
  });
  expect(result).toEqual({ stdout: expect.stringMatching(answer), stderr: "" });
});
