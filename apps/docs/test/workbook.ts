import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

export const hasZip = spawnSync("zip", ["-h"]).status === 0;

/** The bytes of a workbook in which each sheet has one column of texts. `writeTable` writes only one sheet. */
export function workbookOf(sheets) {
  const folder = mkdtempSync(join(tmpdir(), "procflow-workbook-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "xl/_rels"), { recursive: true });
  const write = (name, xml) => writeFileSync(join(folder, name), xml);
  const each = (toXml) => Object.keys(sheets).map(toXml).join("");
  const sheet = (name) => `<sheet name="${name}" r:id="${name}"/>`;
  const link = (name) => `<Relationship Id="${name}" Type="x/worksheet" Target="${name}.xml"/>`;
  const row = (text) => `<row><c t="inlineStr"><is><t>${text}</t></is></c></row>`;
  write("[Content_Types].xml", "<Types/>");
  write("xl/workbook.xml", `<workbook><sheets>${each(sheet)}</sheets></workbook>`);
  write("xl/_rels/workbook.xml.rels", `<Relationships>${each(link)}</Relationships>`);
  for (const [name, texts] of Object.entries(sheets))
    write(`xl/${name}.xml`, `<worksheet><sheetData>${texts.map(row).join("")}</sheetData></worksheet>`);
  execFileSync("zip", ["-qr", "book.xlsx", "."], { cwd: folder });
  return readFileSync(join(folder, "book.xlsx"));
}
