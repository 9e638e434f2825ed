import { enumerate } from "@procflow/iter";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromCsvToObjects, fromTsvToObjects, readTable } from "../../../src/index.js";
import { live, outcome } from "../../drive-rows.js";
import { DOUBTED, DOUBTED_TSV, SOUND, SOUND_TSV } from "./files.js";

async function read(reader, text, options = {}, size = Infinity) {
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  const doubts = [];
  const onNotice = (notice) => notice.kind === "doubt" && doubts.push(notice);
  const { items, error } = await outcome(chunks, reader({ ...options, onNotice }));
  return { items, doubts, error: error?.message };
}

/** The options that a notice names. */
function adviceOf({ wording }) {
  return Object.assign({}, ...wording.filter((part) => typeof part !== "string"));
}

function keysOf(header) {
  const seen = new Set();
  return header.split("|").map((name, column) => {
    const key = seen.has(name) ? `${name}_2` : name || `column_${column + 1}`;
    seen.add(key);
    return key;
  });
}

async function expectSameInPieces(reader, text, whole) {
  for (const size of text.length > 2000 ? [97] : [1, 7])
    expect(await read(reader, text, {}, size)).toEqual(whole);
}

describe.each([
  ["CSV", fromCsvToObjects, SOUND, DOUBTED],
  ["TSV", fromTsvToObjects, SOUND_TSV, DOUBTED_TSV],
])("%s", (_, reader, sound, doubted) => {
  test.each(Object.entries(sound))(
    "with %s is read rightly, without a doubt",
    async (_, [text, header, rows]) => {
      const whole = await read(reader, text);
      expect(whole).toMatchObject({ doubts: [], error: undefined, items: { length: rows } });
      if (rows > 0) expect(Object.keys(whole.items[0]).sort()).toEqual(keysOf(header).sort());
      await expectSameInPieces(reader, text, whole);
    },
  );

  test.each(Object.entries(doubted))(
    "with %s gets advice that works",
    async (_, [text, code, header, rows]) => {
      const whole = await read(reader, text);
      expect(whole.doubts.map((doubt) => doubt.code)).toEqual([code]);
      const [doubt] = whole.doubts;
      if (whole.error) expect(whole.error).toContain(doubt.option);
      await expectSameInPieces(reader, text, whole);

      const followed = await read(reader, text, adviceOf(doubt));
      expect(followed).toMatchObject({ doubts: [], error: undefined, items: { length: rows } });
      expect(Object.keys(followed.items[0]).sort()).toEqual(keysOf(header).sort());
    },
  );
});

test.each([
  ["1,2\n3,4\n", { header: true }],
  ["t,T\ns,C\n1,20\n", { headerRows: 1 }],
  ["Meetings,,\nHost,Place,Topic\nNorth,Bath,Schools\n", { skipLines: 0 }],
  ['a\tb\n1\t"x\n2\ty"\n', { quote: '"' }],
  ['a,b\n1, "x"\n', { trimLeadingSpace: false }],
  ["id,name\n1,Al\nid,name\n", { headerRows: 1 }],
  ['id,text\n1,"a \\"b\\" c"\n', { escape: '"' }],
  ["name age\nAl 30\nJo 25\n", { separator: "," }],
  ["id|name\n1|Al\n(1 row)\n", { skipFooter: 0 }],
])("%j is not doubted with %j", async (text, options) => {
  expect((await read(fromCsvToObjects, text)).doubts).toHaveLength(1);
  expect((await read(fromCsvToObjects, text, options)).doubts).toEqual([]);
});

test.each([
  ["Sales,,\nq1,q2,q3\n1,2,3\n", { "Sales q1": "1", "Sales q2": "2", "Sales q3": "3" }],
  ["Report\n\n,Sales,\nshop,q1,q2\nA,2,3\n", { shop: "A", "Sales q1": "2", "Sales q2": "3" }],
  ["A test run\nt,T\ns,C\n1,20\n", { "t s": "1", "T C": "20" }],
])("headerRows: 2 takes no row of data from %j", async (text, object) => {
  expect(await read(fromCsvToObjects, text, { headerRows: 2 })).toEqual({ items: [object], doubts: [] });
});

test("a doubt names the physical line, also below a sep= line, a title and in UTF-16", async () => {
  const text = "\ufeffsep=;\r\nA test run\r\n\r\nt;T\r\ns;C\r\n1;20\r\n";
  for (const encoding of ["utf8", "utf16le"]) {
    const { doubts } = await read(fromCsvToObjects, Buffer.from(text, encoding), {}, 3);
    expect(doubts).toMatchObject([{ code: "header-rows", line: 5, option: "headerRows", value: 2 }]);
  }
});

test("a live source gives its rows at once, and the doubt after eight lines", async () => {
  const events = [];
  const lines = Array.from({ length: 9 }, (_, index) => `${index}.5,7\n`);
  await enumerate(live(...lines))
    .transform(fromCsvToObjects({ onNotice: ({ code }) => events.push(code) }))
    .take(8)
    .forEach(() => events.push("row"));
  expect(events).toEqual([...Array(6).fill("row"), "no-header", "row", "row"]);
});

test("one who stops early still hears the doubt", async () => {
  const codes = [];
  await enumerate(live("1.5,7\n2.5,8\n3."))
    .transform(fromCsvToObjects({ onNotice: ({ code }) => codes.push(code) }))
    .take(1)
    .collect();
  expect(codes).toEqual(["no-header"]);
});

test.each([
  ["id,name\n1,Al\n\ufeffid,name\n2,Bo\n", { code: "repeated-header", line: 3 }],
  ["id,name\n1,Al\n2,Cy\nid,name\n3,Bo\n", { code: "repeated-header", line: 4 }],
  ["id,name\n1,Al\n2,Cy\nID,Name\n3,Bo\n", { code: "repeated-header", line: 4 }],
  ["town,2030\nBath,1\nYork,2\ntown,2030\nEly,3\n", { code: "repeated-header", line: 4 }],
  ["id\n1\n2\nid\n3\n", { code: "repeated-header", line: 4 }],
  ["id,city,total\n1,Bath,3\n2,Ely,4\ncity,id,total\nYork,3,5\n", { code: "repeated-header", line: 4 }],
  ["id,total,city,tax\n1,3,Bath,1\nid,city,total\n2,Ely,4\n", { code: "repeated-header", line: 3 }],
  ["id,city,total\n1,Bath,3\nid,town,total\n2,Ely,4\n", { code: "repeated-header", line: 3 }],
  ["id    name      town\n1     Al Lee    Bath\n2     Jo        New York\n", { code: "separator", line: 1 }],
])("%j is doubted, though no option mends it", async (text, doubt) => {
  expect((await read(fromCsvToObjects, text)).doubts).toMatchObject([{ ...doubt, option: undefined }]);
});

test.each([
  ["id,name,amt", (n) => `${n},Al,${n * 3}`, "2,Lee, Bo,7"],
  ["name,town", (n) => `${["Al", "Cy", "Di"][n % 3]},${["Bath", "Hull"][n % 2]}`, "Lee, Bo,York"],
  ["name,town,job,pay", (n) => `Al,Bath,cook,${n}`, "Lee,Bo,York,smith,7"],
])("below %s, a row with a separator in a value is no header", async (header, rowOf, wide) => {
  for (const [length, at] of [
    [3, 0],
    [3, 1],
    [3, 2],
    [20, 6],
    [20, 19],
  ]) {
    const rows = Array.from({ length }, (_, n) => (n === at ? wide : rowOf(n)));
    const text = `${[header, ...rows].join("\n")}\n`;
    const { doubts, error } = await read(fromCsvToObjects, text);
    expect(doubts).toEqual([]);
    expect(error).toMatch(new RegExp(`line ${at + 2},.*enclose it.*onError`));
    const followed = await read(fromCsvToObjects, text, { onError: () => {} });
    expect(followed).toMatchObject({ doubts: [], error: undefined, items: { length: length - 1 } });
  }
});

test("the wider header of a joined file is refused without advice to skip the first file", async () => {
  const text = "id,city,total\n1,Bath,3\n2,Ely,4\nid,total,city,coupon\n3,5,York,WINTER\n";
  const { doubts, error } = await read(fromCsvToObjects, text);
  expect(doubts).toMatchObject([{ code: "repeated-header", line: 4, option: undefined }]);
  expect(error).toMatch(/joined file.*one by one\.$/);
});

test("a dump that is read as CSV is sent to the reader of TSV", async () => {
  const bytes = [Buffer.from("id\tnote\n1\tone\\\ntwo\n")];
  const notices = [];
  await readTable(bytes, { onNotice: (notice) => notices.push(notice) }).collect();
  const doubt = notices.find(({ kind }) => kind === "doubt");
  expect(await readTable(bytes, adviceOf(doubt)).collect()).toEqual([{ id: "1", note: "one\ntwo" }]);
});

test("tables of ordinary columns are read as they were written, and never doubted", async () => {
  const column = fc.constantFrom(
    (row) => `${row + 1}`,
    (_, seed) => `${seed % 3000}`,
    (_, seed) => (seed / 7).toFixed(2),
    (_, seed) => `${1990 + (seed % 40)}`,
    (_, seed) => `2031-0${1 + (seed % 9)}-15`,
    (_, seed) => ["Bath", "York", "Al Lee", '"Lee, Al"', "kg", "B12"][seed % 6],
    (_, seed) => ["", "n/a", `${seed % 90}`, `${seed % 70}.5`][seed % 4],
  );
  const names = fc.shuffledSubarray(["id", "Name", "Account", "Date", "Total amount", "x", "Q1", "Model"], {
    minLength: 2,
  });
  const seeds = fc.array(fc.nat(1e6), { minLength: 1, maxLength: 20 });
  const table = fc.tuple(
    names,
    fc.array(column, { minLength: 8, maxLength: 8 }),
    seeds,
    fc.constantFrom(",", ";", "\t"),
  );
  await fc.assert(
    fc.asyncProperty(table, async ([names, columns, seeds, separator]) => {
      const rows = seeds.map((seed, row) => names.map((_, index) => columns[index](row, seed + index * 13)));
      const text = [names, ...rows].map((cells) => `${cells.join(separator)}\n`).join("");
      const { items, doubts } = await read(fromCsvToObjects, text);
      expect(doubts).toEqual([]);
      expect(items.map(Object.values)).toEqual(
        rows.map((cells) => cells.map((cell) => cell.replaceAll('"', ""))),
      );
    }),
    { seed: 4, numRuns: 300 },
  );
});
