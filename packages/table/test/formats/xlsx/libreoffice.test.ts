import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { readTable, writeTable } from "../../../src/index.js";
import { formatFiles } from "../../support/format-files.js";

const hasLibreOffice = spawnSync("soffice", ["--version"]).status === 0;
const { folder, path, file } = formatFiles();

/** Converts files in one start of LibreOffice, and gives the new names. */
function convertAll(extension, ...names) {
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  const args = [profile, "--headless", "--convert-to", extension, "--outdir", folder, ...names];
  execFileSync("soffice", args, { stdio: "ignore" });
  return names.map((name) => name.replace(/\w+$/, extension));
}

const NAMESPACES = Object.entries({
  office: "office",
  table: "table",
  text: "text",
  style: "style",
  number: "datastyle",
  of: "of",
})
  .map(
    ([prefix, name]) =>
      `xmlns:${prefix}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.${prefix === "of" ? 2 : 0}"`,
  )
  .join(" ");

/** A flat OpenDocument spreadsheet, whose days count from `epoch`. */
function spreadsheetOf(epoch) {
  const text = (value) =>
    `<table:table-cell office:value-type="string"><text:p>${value}</text:p></table:table-cell>`;
  const date = (value) =>
    `<table:table-cell table:style-name="d" office:value-type="date" office:date-value="${value}"/>`;
  const rows = [
    ["zip", "total", "twice", "ok", "day", "at"].map(text),
    [
      text("00501 &amp; é😀"),
      '<table:table-cell office:value-type="float" office:value="19.99"/>',
      '<table:table-cell table:formula="of:=[.B2]*2"/>',
      '<table:table-cell table:formula="of:=TRUE()"/>',
      date("1999-12-31"),
      date("2031-01-15T13:45:07"),
    ],
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>
<office:document ${NAMESPACES} office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:automatic-styles><number:date-style style:name="n"><number:day/><number:text>.</number:text><number:month/></number:date-style>
<style:style style:name="d" style:family="table-cell" style:data-style-name="n"/></office:automatic-styles>
<office:body><office:spreadsheet>
<table:calculation-settings><table:null-date table:date-value="${epoch}"/></table:calculation-settings>
<table:table table:name="One">${rows.map((cells) => `<table:table-row>${cells.join("")}</table:table-row>`).join("")}</table:table>
</office:spreadsheet></office:body></office:document>`;
}

describe.skipIf(!hasLibreOffice)("LibreOffice", { timeout: 180_000 }, () => {
  test("writes workbooks that we read, in both epochs", async () => {
    const sources = ["1899-12-30", "1904-01-01"].map((epoch) => file("fods", spreadsheetOf(epoch)));
    for (const name of convertAll("xlsx", ...sources)) {
      expect(await readTable(name).collect()).toEqual([
        {
          zip: "00501 & é😀",
          total: 19.99,
          twice: 39.98,
          ok: true,
          day: new Date("1999-12-31"),
          at: new Date("2031-01-15T13:45:07Z"),
        },
      ]);
    }
  });

  test("reads the workbooks that we write", async () => {
    const [kinds, long] = [path("xlsx"), path("xlsx")];
    const item = { text: "=1+1", zip: "00501", n: 1.5, long: 123456789012345, id: 804184974949614241n };
    const dates = {
      day: new Date("2031-01-15"),
      at: new Date("1900-03-01T13:45:07Z"),
      note: "<é😀>".repeat(8),
    };
    await writeTable([{ ...item, ...dates }], kinds);
    const csv = `n,text\n${Array.from({ length: 66_000 }, (_, n) => `${n},row ${n % 1000}\n`).join("")}`;
    await writeTable(readTable(file("csv", csv)), long);

    const [shown, whole] = convertAll("csv:Text - txt - csv (StarCalc):44,34,76", kinds, long).map((name) =>
      readFileSync(name.replace(/:.*/, ""), "utf8"),
    );
    expect(shown.split("\n")[1]).toBe(
      `=1+1,00501,1.5,123456789012345,804184974949614241,2031-01-15,1900-03-01 13:45:07,${dates.note}`,
    );
    expect(whole === csv).toBe(true);

    const flat = readFileSync(convertAll("fods", kinds)[0], "utf8");
    const types = [...flat.matchAll(/<table:table-cell[^>]* office:value-type="(\w+)"/g)].map(
      ([, type]) => type,
    );
    expect(types.slice(8).join()).toBe("string,string,float,float,string,date,date,string");
    expect(flat).not.toContain("table:formula");
    const [firstCell] = /<table:table-cell [^>]*>/.exec(flat);
    const [, headerStyle] =
      /style-name="(\w+)"/.exec(firstCell) ?? /default-cell-style-name="(\w+)"/.exec(flat);
    expect(flat.split(`style:name="${headerStyle}"`)[1].split("</style:style>")[0]).toContain(
      'font-weight="bold"',
    );
    const widths = [...flat.matchAll(/column-width="([\d.]+)/g)].map(([, width]) => Number(width));
    expect(Math.max(...widths)).toBeGreaterThan(Math.min(...widths) * 3);
  });
});
