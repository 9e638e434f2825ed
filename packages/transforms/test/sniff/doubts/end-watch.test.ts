import { expect, test } from "vitest";
import { doubtEndOfSheet } from "../../../src/internal.js";
import { openTable, sourceOf } from "../../../src/table.js";
import { outcomeOf } from "../../table/support.js";

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
const days = (count) => `day,n\n${lines(count, () => "2031-01-01,10")}`;
const name = (index) => ["Ada", "Alan", "Grace"][index % 3];

/** The doubts, which must not depend on the size of the chunks. */
async function doubtsOf(text, options = {}, encoding = "utf8") {
  const bytes = Buffer.from(text, encoding);
  const found = [];
  for (const size of [bytes.length, 1001]) {
    const length = Math.ceil(bytes.length / size);
    const chunks = Array.from({ length }, (_, index) => bytes.subarray(index * size, (index + 1) * size));
    const { notices, error } = await outcomeOf(chunks, options);
    expect(error).toBeUndefined();
    found.push(
      notices.filter(({ kind }) => kind === "doubt").map(({ code, line, value }) => [code, line, value]),
    );
  }
  expect(found[1]).toEqual(found[0]);
  return found[0];
}

test.each([5, 300, 30_000])("a footer is found below %i rows, and the advice removes it", async (count) => {
  const footers = [
    [days(count), `Total,${count * 10}\n`, 1],
    [days(count), `合計,${count * 10}`, 1],
    [days(count), `,${count * 10}\n,\nSource: our own survey\n`, 3],
    [`who,n\n${lines(count, (index) => `${name(index)},20`)}`, `Yhteensä,${count * 20}\n`, 1],
    [
      `who;n\n${lines(count, (index) => `${name(index)};1,50 €`)}`,
      `Razem;${(count * 1.5).toFixed(2).replace(".", ",")} €\n`,
      1,
    ],
  ];
  for (const [table, footer, skipFooter] of footers) {
    expect(await doubtsOf(table + footer), footer).toEqual([["footer", count + 2, skipFooter]]);
    const { items, notices } = await outcomeOf(Buffer.from(table + footer), { skipFooter });
    expect([items.length, notices.filter(({ kind }) => kind === "doubt")]).toEqual([count, []]);
    expect(await doubtsOf(table)).toEqual([]);
  }
});

test("the end is found in UTF-16, with CR line ends, and among fields that span lines", async () => {
  const text = `${days(20_000)}Total,200000\n`;
  expect(await doubtsOf(`\ufeff${text}`, {}, "utf16le")).toEqual([["footer", 20_002, 1]]);
  expect(await doubtsOf(text.replaceAll("\n", "\r"))).toEqual([["footer", 20_002, 1]]);
  const notes = `id,note,n\n${lines(9000, (id) => `${id},"one,\ntwo\nthree",5`)}`;
  expect(await doubtsOf(notes)).toEqual([]);
  expect(await doubtsOf(`${notes}Total,,45000\n`)).toEqual([["footer", 27_002, 1]]);
});

test("a sum of amounts with signs counts, and small numbers that add up by chance do not", async () => {
  expect(await doubtsOf("what,n\nrent,-700.00\npay,2100.50\nfood,-80.25\nSaldi,1320.25\n")).toEqual([
    ["footer", 5, 1],
  ]);
  expect(await doubtsOf("who,n\na,1\nb,2\nc,3\nd,6\n")).toEqual([]);
  expect(await doubtsOf("id,n\n1,100\n2,200\n3,300\n4,600\n")).toEqual([]);
});

test.each([3, 300, 30_000])(
  "empty rows below %i rows get a doubt that names skipEmptyRows",
  async (count) => {
    const text = `${days(count)},\n,\n`;
    expect(await doubtsOf(text)).toEqual([["empty-rows", count + 2, true]]);
    expect(await doubtsOf(text, { skipEmptyRows: false })).toEqual([]);
    expect((await outcomeOf(Buffer.from(text), { skipEmptyRows: true })).items).toHaveLength(count);
  },
);

test("a footer is found after rows that another parser has read", async () => {
  const notices = [];
  const table = await openTable(sourceOf(Buffer.from(days(200))), {
    onNotice: (notice) => notices.push(notice),
  });
  const input = table.takeOver();
  Array.from(input.rest);
  input.skip({ bytes: 14 * 50_000, rows: 50_000, lines: 50_000 });
  Array.from(input.write(Buffer.from("2031-01-01,10\nSumma,502010\n")));
  Array.from(input.end());
  await table.close();
  expect(notices).toMatchObject([{ code: "footer", line: 50_203, value: 1 }]);
});

test("the last rows of a sheet get the same doubt", () => {
  const rows = [
    ...Array.from({ length: 100 }, (_, index) => ["2031-01-01", name(index), "10"]),
    ["Summa", "", "2000"],
  ];
  const notices = [];
  doubtEndOfSheet(rows, { rows: 202, lines: 204, fields: 3 }, {}, (notice) => notices.push(notice));
  expect(notices).toMatchObject([{ code: "footer", line: 204, value: 1 }]);
});
