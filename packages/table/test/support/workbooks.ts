import { writeZip } from "../../src/formats/xlsx/zip-writer.js";

/** The bytes of a zip archive with these files. */
export async function zipOf(files) {
  const pieces = [];
  const entries = Object.entries(files).map(([name, text]) => [name, [Buffer.from(text)]]);
  for await (const piece of writeZip(entries)) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

/** A workbook from the XML within each sheet's `worksheet`. Style n has the nth of `formats`, a code or a number. */
export function workbookOf(sheets, { strings = [], formats = [], properties = "", hidden = [] } = {}) {
  const names = Object.keys(sheets);
  const link = (id, type, target) => `<Relationship Id="${id}" Type="http://x/${type}" Target="${target}"/>`;
  const idOf = (format, index) => (typeof format === "number" ? format : 200 + index);
  return zipOf({
    "[Content_Types].xml": "<Types/>",
    "xl/workbook.xml": `<workbook><workbookPr ${properties}/><sheets>${names
      .map(
        (name, at) =>
          `<sheet name="${name}" r:id="s${at}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`,
      )
      .join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names
      .map((_, at) => link(`s${at}`, "worksheet", `/xl/${at}.xml`))
      .join(
        "",
      )}${link("a", "styles", "styles.xml")}${link("b", "sharedStrings", "../xl/strings.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts>${formats
      .map((format, at) =>
        typeof format === "number" ? "" : `<numFmt numFmtId="${200 + at}" formatCode="${format}"/>`,
      )
      .join("")}</numFmts><cellXfs>${formats
      .map((format, at) => `<xf numFmtId="${idOf(format, at)}"/>`)
      .join("")}</cellXfs></styleSheet>`,
    "xl/strings.xml": `<sst>${strings.map((xml) => `<si>${xml}</si>`).join("")}</sst>`,
    ...Object.fromEntries(
      names.map((name, at) => [`xl/${at}.xml`, `<worksheet>${sheets[name]}</worksheet>`]),
    ),
  });
}

/** The `sheetData` of rows from A1 on. A null is no cell, and `{ xml }` is what follows a cell's reference. */
export function dataOf(rows) {
  const rest = (value) => {
    if (typeof value === "string") return ` t="inlineStr"><is><t>${value}</t></is></c>`;
    return value.xml ?? `><v>${value}</v></c>`;
  };
  const cells = (row, line) =>
    row.map((value, at) =>
      value === null ? "" : `<c r="${String.fromCharCode(65 + at)}${line}"${rest(value)}`,
    );
  return `<sheetData>${rows.map((row, at) => `<row r="${at + 1}">${cells(row, at + 1).join("")}</row>`).join("")}</sheetData>`;
}
