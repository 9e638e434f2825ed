import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { formatFiles, readAll } from "../../support/format-files.js";
import { dataOf, workbookOf, zipOf } from "../../support/workbooks.js";

process.env.TZ = "Pacific/Kiritimati";

const { file, textOf } = formatFiles();
const sheet = async (xml, options = {}) => file("xlsx", await workbookOf({ One: xml }, options));
const many = (count) => Array.from({ length: count }, (_, at) => [at, "text"]);

describe("values", () => {
  const strings = ["<r><t>ri</t></r><r><rPr><b/></rPr><t>ch</t></r><rPh><t>hint</t></rPh>"];

  test.each([
    ["><v>1.1000000000000001</v></c>", 1.1],
    ["><v>804184974949614241</v></c>", 804184974949614241n],
    [' t="b"><v>0</v></c>', false],
    [' t="e"><v>#N/A</v></c>', "#N/A"],
    [' t="s"><v>0</v></c>', "rich"],
    [' t="d"><v>2031-01-15T10:00:00</v></c>', new Date("2031-01-15T10:00:00Z")],
    ["><f>1+1</f><v>2</v></c>", 2],
    [' t="str"><f>"0"&amp;7</f><v>07</v></c>', "07"],
    [' t="inlineStr"><is><t>&#128512;&lt;_x000D__x005F_x0041_</t></is></c>', "😀<\r_x0041_"],
    [' t="inlineStr"><is><t><![CDATA[</row><row r="9"></row>]]></t></is></c>', '</row><row r="9"></row>'],
    [' s="0"/>', null],
  ])("%s", async (xml, v) => {
    const { rows } = await readAll(
      await sheet(
        dataOf([
          ["n", "v"],
          [1, { xml }],
        ]),
        { strings },
      ),
    );
    expect(rows).toEqual([{ n: 1, v }]);
  });

  test.each([
    [14, 47863, "2031-01-15"],
    [22, 47863.99999999999, "2031-01-16T00:00:00"],
    ["[$-409]d\\-mmm\\-yy;@", 47863.5, "2031-01-15T12:00:00"],
    ["yyyy-mm-dd", 59, "1900-02-28"],
    ["yyyy-mm-dd", 60, "1900-02-29"],
    ["yyyy-mm-dd", 61, "1900-03-01"],
    ["yyyy-mm-dd", 1e9, "1000000000"],
    ["h:mm:ss.000", 0.5000028935185186, "12:00:00.250"],
    ["[h]:mm", 5.5, "132:00:00"],
    ["[Red]0.00", 3, "3"],
    ["0 &quot;days&quot;", 3, "3"],
    ["0.0%", 0.125, "0.125"],
  ])("the format %s shows %d as %s", async (format, number, text) => {
    const xml = dataOf([["v"], [{ xml: ` s="1"><v>${number}</v></c>` }]]);
    expect(await textOf(await sheet(xml, { formats: [0, format] }), "csv")).toBe(`v\n${text}\n`);
  });

  test("dates count from 1904 where the workbook says so", async () => {
    const name = await sheet(dataOf([["v"], [0], [46401]]), { formats: [14], properties: 'date1904="1"' });
    expect((await readAll(name)).rows).toEqual([
      { v: new Date("1904-01-01") },
      { v: new Date("2031-01-15") },
    ]);
  });

  test("a formula without a saved result is empty, with a doubt", async () => {
    const { rows, notices } = await readAll(
      await sheet(
        dataOf([
          ["n", "v"],
          [1, { xml: "><f>A2</f></c>" }],
        ]),
      ),
    );
    expect(rows).toEqual([{ n: 1, v: null }]);
    expect(notices).toMatchObject([{ code: "formula", line: 2, message: expect.stringContaining("B2") }]);
  });

  test("plain rows are read as the XML parser reads them", async () => {
    const rows = Array.from({ length: 9000 }, (_, at) => [
      at % 7 ? at / 8 : null,
      at % 50 ? `é${at}` : "&amp;",
      1,
    ]);
    const plain = dataOf([["a", "b", "c"], ...rows]);
    const prefixed = plain.replace(/<(\/?)/g, "<$1x:");
    const text = await textOf(await sheet(plain), "jsonl");
    expect(text.split("\n")).toHaveLength(9001);
    expect(text === (await textOf(await sheet(prefixed), "jsonl"))).toBe(true);
  });
});

describe("the table in a sheet", () => {
  const report = () =>
    sheet(
      dataOf([
        ["Sales in the first quarter"],
        [],
        [null, "day", "city", "total"],
        [null, 1, "Bath", 5],
        [],
        [null, 2, "York", 7],
        [null, 3, "Hull", 9],
        [null, "Total", null, 21],
      ]),
    );

  test("a title is skipped, and the advice about a footer works", async () => {
    const name = await report();
    const { notices } = await readAll(name);
    expect(notices).toMatchObject([
      { code: "title", value: 2 },
      { code: "footer", line: 8, option: "skipFooter" },
    ]);
    const skipFooter = notices[1].value;
    expect(await textOf(name, "csv", { skipFooter })).toBe(
      "day,city,total\n1,Bath,5\n,,\n2,York,7\n3,Hull,9\n",
    );
  });

  test.each([
    [{ skipLines: 5, header: false }, "2,York,7\n3,Hull,9\nTotal,,21\n"],
    [{ skipLines: 5, columns: ["a", "b", "c"], skipFooter: 2 }, "a,b,c\n2,York,7\n"],
    [{ skipLines: 2, headerRows: 2, skipFooter: 3 }, "day 1,city Bath,total 5\n,,\n"],
    [{ skipEmptyRows: true, skipFooter: 2 }, "day,city,total\n1,Bath,5\n2,York,7\n"],
    [{ skipLines: 99 }, ""],
  ])("%j", async (options, csv) => {
    expect(await textOf(await report(), "csv", options)).toBe(csv);
  });

  test("a footer is found at the end of a long sheet, and nowhere else", async () => {
    const rows = [["n", "s"], ...many(126), ["Total", 1], ...many(4000), ["Total", 2]];
    expect((await readAll(await sheet(dataOf(rows)))).notices).toMatchObject([
      { code: "footer", line: 4129, value: 1 },
    ]);
  });

  test("values in opposite corners are refused, unless the empty rows are skipped", async () => {
    const corner = '<row r="1048576"><c r="XFD1048576"><v>2</v></c></row></sheetData>';
    const name = await sheet(dataOf([["n"], [1]]).replace("</sheetData>", corner));
    await expect(readAll(name)).rejects.toThrow(/above cell XFD1048576.*skipEmptyRows/);
    expect((await readAll(name, { skipEmptyRows: true })).rows.map((row) => row.column_16384)).toEqual([
      null,
      2,
    ]);
  });

  test("a late value beside the table gets a column, if the sheet's size tells of it", async () => {
    const data = dataOf([["n", "s"], ...many(3000), [1, "x", "note"]]);
    const { rows } = await readAll(await sheet(`<dimension ref="A1:Z3002"/>${data}`));
    expect([rows.length, rows.at(-1)]).toEqual([3001, { n: 1, s: "x", column_3: "note" }]);

    const unmeasured = await sheet(data);
    await expect(readAll(unmeasured)).rejects.toMatchObject({ code: "field-count", line: 3002 });
    const skipped = await readAll(unmeasured, { onError() {} });
    expect(skipped.rows).toHaveLength(3000);
    const named = await readAll(unmeasured, { columns: ["n", "s", "note"], headerRows: 1 });
    expect(named.rows.at(-1).note).toBe("note");
  });
});

describe("sheets", () => {
  const one = (value) => dataOf([["v"], [value]]);
  const book = async () =>
    file(
      "xlsx",
      await workbookOf(
        { Lists: one(1), Empty: dataOf([]), Sales: one(3), " 1": one(4) },
        { hidden: ["Lists"] },
      ),
    );

  test("the first visible one with data is read, and the others are named", async () => {
    const { rows, notices } = await readAll(await book());
    expect(rows).toEqual([{ v: 3 }]);
    expect(notices).toMatchObject([
      { code: "sheet", option: "sheet", message: expect.stringContaining('"Lists"') },
    ]);
  });

  test.each([
    ["Lists", 1],
    ["sales", 3],
    [1, 1],
    ["1", 4],
    ["3", 3],
  ])("sheet: %j", async (name, v) => {
    expect(await readAll(await book(), { sheet: name })).toEqual({ rows: [{ v }], notices: [] });
  });

  test("a missing one is an error that lists them", async () => {
    await expect(readAll(await book(), { sheet: "Costs" })).rejects.toThrow(
      /no sheet "Costs".*"Lists", "Empty", "Sales"/,
    );
  });

  test("a stream without a name is known by its content", async () => {
    expect((await readAll(Readable.from([await workbookOf({ One: one(1) })]))).rows).toEqual([{ v: 1 }]);
  });
});

describe("bad files", () => {
  const good = () => workbookOf({ One: dataOf([["n", "s"], ...many(50)]) });
  const lastEntry = (bytes) => bytes.lastIndexOf("PK\x01\x02");
  const changed = async (change) => {
    const bytes = await good();
    change(bytes);
    return bytes;
  };

  test.each([
    ["a cut file", async () => (await good()).subarray(0, -100), /cut short/],
    ["a changed byte", () => changed((bytes) => bytes[bytes.indexOf("xl/0.xml") + 200]++), /damaged/],
    [
      "a sheet past its stated size",
      () => changed((bytes) => bytes.writeUInt32LE(9, lastEntry(bytes) + 24)),
      /past its stated/,
    ],
    [
      "an old or locked workbook",
      () => Buffer.from("d0cf11e0a1b11ae1".padEnd(1024, "0"), "hex"),
      /\.xls.*password/,
    ],
    ["text", () => "a,b\n1,2\n", /not an xlsx workbook/],
    ["another archive", () => zipOf({ "a.txt": "x" }), /not an xlsx workbook/],
    ["broken XML", () => workbookOf({ One: "<sheetData><row>" }), /damaged in "xl\/0.xml"/],
    ["a missing string", () => workbookOf({ One: dataOf([[{ xml: ' t="s"><v>7</v></c>' }]]) }), /damaged/],
    ["an endless text", () => workbookOf({ One: dataOf([["x".repeat(2 ** 23)]]) }), /damaged/],
  ])("%s", async (_, make, message) => {
    const name = file("xlsx", await make());
    const error = await readAll(name).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.message).toContain(name);
  });
});
