import { expect, test } from "vitest";
import { parseCsv, parseCsvToObjects } from "../../src/index.js";
import { readEveryWay } from "../table/support.js";

test.each([
  [",2030,,2031,\nshop,Q1,Q2,Q1,Q2", ["shop", "2030 Q1", "2030 Q2", "2031 Q1", "2031 Q2"]],
  ["shop,Sales,,note,\n,net,gross,,more", ["shop", "Sales net", "Sales gross", "note", "more"]],
  ["A,,,B,\nx,,y,,\n1,2,3,4,5", ["A x 1", "A x 2", "A y 3", "B 4", "B 5"]],
  ["A,,,\nx,y,,z", ["A x", "A y", "column_3", "z"]],
])("a label that spans columns goes to each of them: %j", (header, keys) => {
  const headerRows = header.split("\n").length;
  expect(
    Object.keys(parseCsvToObjects(`${header}\n9`, { headerRows, sniff: false, onNotice() {} })[0]),
  ).toEqual(keys);
});

test.each([
  ["NFC", "NFD"],
  ["NFD", "NFC"],
])("a name in %s is found by its %s", (inFile, inProgram) => {
  const [text, name] = [`id,Zürich\n1,2\n`.normalize(inFile), "Zürich".normalize(inProgram)];
  expect(parseCsvToObjects(text, { select: [name] })).toEqual([{ [name]: "2" }]);
  expect(parseCsvToObjects(text, { types: { [name]: "number" } })).toEqual([{ id: "1", [name]: 2 }]);
});

test("a header of very many empty names is refused, and the advice reads it", () => {
  const text = `${",".repeat(100_001)}\n1\n`;
  expect(() => parseCsvToObjects(text, { onNotice() {} })).toThrow(
    /empty or repeated names.*maxFields: 100002/,
  );
  const options = { maxFields: 100_002, select: ["column_1"], onNotice() {} };
  expect(parseCsvToObjects(text, options)).toEqual([{ column_1: "1" }]);
});

test("skipEmptyRows drops rows of only separators, before the footer is counted", () => {
  const text = 'a,b\n,\n1,\n"",\n,2\nend,\n,\n,';
  expect(parseCsv(text, { skipEmptyRows: true, skipFooter: 1 }).map(String)).toEqual(["a,b", "1,", ",2"]);
});

test.each([1, 9])(
  "%i settings with lists in them are a title, and not a table with commas",
  async (count) => {
    const settings = `$$i\nindices=[1,2,3,4\n${"length=[4.010,15.000,4.210,4.640\n".repeat(count)}`;
    const { items } = await readEveryWay(`${settings}t;x;y\n${"1.0;1.5;-2.5\n".repeat(6)}`);
    expect(items).toEqual(Array(6).fill({ t: "1.0", x: "1.5", y: "-2.5" }));
  },
);
