import { textOf } from "../columns/byte-buffer.js";
import { CellList } from "../columns/cell-list.js";
import type { SeekableFile } from "../format.js";
import { Archive } from "./archive.js";
import { damaged, workbookFault } from "./faults.js";
import { type Look, lookOf } from "./number-formats.js";
import { RichText } from "./rich-text.js";
import { unescapeText, type XmlListener } from "./xml.js";

export interface Sheet {
  readonly name: string;
  /** Its file in the archive. */
  readonly part: string;
  readonly isHidden: boolean;
}

/** All of a workbook but the cells of its sheets. */
export interface Workbook {
  readonly archive: Archive;
  /** Sheets that hold only a chart are left out. */
  readonly sheets: readonly Sheet[];
  readonly epoch: 1900 | 1904;
  /** How each style shows a number. */
  readonly looks: readonly Look[];
  /** The texts that cells refer to by number. */
  readonly strings: CellList;
}

interface Link {
  readonly id: string | undefined;
  readonly type: string;
  readonly part: string;
}

const MOST_STRING_BYTES = 2 ** 30;

export async function openWorkbook(file: SeekableFile): Promise<Workbook> {
  await refuseOtherFormats(file);
  const archive = await Archive.open(file);
  const main =
    (await readLinks(archive, "")).find(({ type }) => type === "officeDocument")?.part ?? "xl/workbook.xml";
  if (!archive.has(main) || !main.endsWith(".xml")) throw notAWorkbook();
  const links = await readLinks(archive, main);
  const byId = new Map(links.map((link) => [link.id, link]));

  const sheets: Sheet[] = [];
  let epoch: Workbook["epoch"] = 1900;
  let root: string | undefined;
  await parsePart(archive, main, {
    open(name, attribute) {
      root ??= name;
      if (name === "workbookPr" && /^(1|true)$/.test(attribute("date1904") ?? "")) epoch = 1904;
      if (name !== "sheet") return;
      const link = byId.get(attribute("id"));
      if (!link) throw new Error("A sheet has no file.");
      const isHidden = /hidden/i.test(attribute("state") ?? "");
      if (link.type === "worksheet")
        sheets.push({ name: unescapeText(attribute("name") ?? ""), part: link.part, isHidden });
    },
  });
  if (root !== "workbook") throw notAWorkbook();

  const partOf = (wanted: string) =>
    links.find(({ type, part }) => type === wanted && archive.has(part))?.part;
  const looks = await readLooks(archive, partOf("styles"));
  return { archive, sheets, epoch, looks, strings: await readStrings(archive, partOf("sharedStrings")) };
}

async function refuseOtherFormats(file: SeekableFile): Promise<void> {
  const start = await file.slice(0, Math.min(4, file.size));
  if (start[0] === 0xd0 && start[1] === 0xcf) {
    throw workbookFault(
      "The input is an old .xls workbook, or one with a password",
      "Open it in a spreadsheet program, and save it as .xlsx without a password.",
    );
  }
  if (textOf(start, 0, Math.min(2, start.length)) !== "PK") throw notAWorkbook();
}

function notAWorkbook(): Error {
  return workbookFault(
    "The input is not an xlsx workbook",
    "Read it as the format that it has, or save it as .xlsx.",
  );
}

async function parsePart(archive: Archive, part: string, listener: XmlListener): Promise<void> {
  const parser = archive.createParser(listener);
  const attempt = (parse: () => void) => {
    try {
      parse();
    } catch (cause) {
      throw damaged(part, cause);
    }
  };
  for await (const text of archive.texts(part)) attempt(() => parser.write(text));
  attempt(() => parser.end());
}

/** The files that one file refers to. Those of "" are the archive's own. */
async function readLinks(archive: Archive, owner: string): Promise<Link[]> {
  const folder = owner.slice(0, owner.lastIndexOf("/") + 1);
  const list = `${folder}_rels/${owner.slice(folder.length)}.rels`;
  const links: Link[] = [];
  if (!archive.has(list)) return links;
  await parsePart(archive, list, {
    open(name, attribute) {
      if (name !== "Relationship") return;
      const target = attribute("Target") ?? "";
      const path: string[] = [];
      for (const step of (target.startsWith("/") ? target : folder + target).split(/[\\/]/)) {
        if (step === "..") path.pop();
        else if (step !== "." && step !== "") path.push(step);
      }
      links.push({
        id: attribute("Id"),
        type: attribute("Type")?.split("/").at(-1) ?? "",
        part: path.join("/"),
      });
    },
  });
  return links;
}

async function readLooks(archive: Archive, part: string | undefined): Promise<Look[]> {
  const codes = new Map<number, string | undefined>();
  const formats: number[] = [];
  let list = "";
  if (part === undefined) return [];
  await parsePart(archive, part, {
    open(name, attribute) {
      // Other lists have elements of the same names.
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) list = name;
      else if (name === "xf" && list === "cellXfs") formats.push(Number(attribute("numFmtId")));
      else if (name === "numFmt" && list === "numFmts") {
        codes.set(Number(attribute("numFmtId")), attribute("formatCode"));
      }
    },
  });
  return formats.map((id) => lookOf(id, codes.get(id)));
}

async function readStrings(archive: Archive, part: string | undefined): Promise<CellList> {
  const strings = new CellList();
  const rich = new RichText();
  if (part === undefined) return strings;
  await parsePart(archive, part, {
    open: (name) => rich.open(name),
    text: (text) => rich.add(text),
    close(name) {
      if (name === "si") strings.add(rich.take());
      else rich.close(name);
      if (strings.length > MOST_STRING_BYTES) {
        throw workbookFault("The workbook has more than 1 GiB of distinct text", "Export the sheet as CSV.");
      }
    },
  });
  return strings;
}
