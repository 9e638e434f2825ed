import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { convert, readTable, toTsv } from "../../src/index.js";
import { bytesOf, textOf } from "../drive-rows.js";
import { hasMariadb, hasPostgres, startMariadb, startPostgres } from "./servers.js";

const ascii = Array.from({ length: 127 }, (_, code) => String.fromCharCode(code + 1));
const awkward = [
  null,
  "",
  "\\N",
  "NULL",
  "\\.",
  "a\\",
  "\r\n",
  '"a","b"\n',
  "é東🙂",
  "\ufeff",
  ascii.join(""),
];
const rowsOf = (values) => values.map((value, index) => [value, String(index), value]);
const slow = { timeout: 120_000 };

/** The rows of a dump, with its nulls. */
async function rowsIn(dump, format, options) {
  const text = await textOf(
    [dump],
    convert(format, "json", { ...options, columns: ["a", "n", "b"], array: true }),
  );
  return JSON.parse(text).map(Object.values);
}

test.skipIf(!hasPostgres)("PostgreSQL and the postgres dialect agree both ways", slow, async () => {
  const sql = await startPostgres();
  const dialect = "postgres";
  const rows = rowsOf([...awkward, ...ascii]);
  const ours = await bytesOf(rows, toTsv({ dialect }));
  const stored = () => JSON.parse(sql("SELECT json_agg(array[a, n::text, b] ORDER BY n) FROM t"));
  sql("CREATE TABLE t (a text, n int, b text); COPY t FROM STDIN", ours);
  expect(stored()).toEqual(rows);

  const dump = sql("COPY t TO STDOUT");
  expect(ours.toString()).toBe(dump.toString());
  expect(await rowsIn(dump, "tsv", { dialect })).toEqual(rows);
  expect(await textOf([dump], convert("tsv", "tsv", { dialect }))).toBe(dump.toString());

  const column = sql("COPY (SELECT a FROM t) TO STDOUT");
  expect(await textOf([column], convert("tsv", "tsv", { dialect }))).toBe(column.toString());

  // COPY reads these, and never writes them.
  const typed = "\\101\\x41\\x4g\\xg\\303\\xa9\\1019\t0\t\\q\\\t\\\n\\Nx\\Z\n\\.\n";
  sql("TRUNCATE t; COPY t FROM STDIN", typed);
  expect(await rowsIn(typed, "tsv", { dialect })).toEqual(stored());
});

test.skipIf(!hasMariadb)(
  "MariaDB and the mysql dialect agree both ways, and its CSV is read",
  slow,
  async () => {
    const { sql, folder } = await startMariadb();
    const dialect = "mysql";
    const rows = rowsOf([...awkward.filter((value) => value !== "\ufeff"), "\0", "a\x000", ...ascii]);
    writeFileSync(`${folder}/ours`, await bytesOf(rows, toTsv({ dialect })), { mode: 0o644 });
    sql(`CREATE TABLE t (a text, n int, b text) CHARACTER SET utf8mb4;
    LOAD DATA INFILE '${folder}/ours' INTO TABLE t CHARACTER SET utf8mb4`);
    const hex = (value) => (value === null ? "NULL" : Buffer.from(value).toString("hex").toUpperCase());
    expect(sql("SELECT hex(a), hex(b) FROM t ORDER BY n").toString()).toBe(
      rows.map(([a, , b]) => `${hex(a)}\t${hex(b)}\n`).join(""),
    );

    let dumps = 0;
    const dump = (layout, where = "true") => {
      const path = `${folder}/dump${dumps++}`;
      sql(`SELECT * FROM t WHERE ${where} ORDER BY n INTO OUTFILE '${path}' CHARACTER SET utf8mb4 ${layout}`);
      return readFileSync(path);
    };
    for (const layout of [
      `FIELDS TERMINATED BY ',' ENCLOSED BY '"'`,
      `FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '"' LINES TERMINATED BY '\\r\\n'`,
    ]) {
      expect(await rowsIn(dump(layout), "csv", { escape: "mysql" })).toEqual(rows);
    }
    // Without quotes, a CR at the end of a row cannot be told from a CRLF.
    const notCr = "b IS NULL OR hex(b) <> '0D'";
    const others = rows.filter(([value]) => value !== "\r");
    expect(await rowsIn(dump("", notCr), "tsv", { dialect })).toEqual(others);
    expect(
      await rowsIn(dump("FIELDS TERMINATED BY ','", notCr), "csv", { escape: "mysql", quote: false }),
    ).toEqual(others);
  },
);

test.each([
  ["tsv", "tsv", { dialect: "mysql" }, "2\t\\N\t\n", "2\t\\N\t\n"],
  [
    "tsv",
    "tsv",
    { dialect: "mysql", outputDialect: "postgres", select: [1, 0] },
    "\\Z\t\\N\n",
    "\\N\t\x1a\n",
  ],
  ["tsv", "csv", { dialect: "postgres" }, "2\t\\N\t\\\\N\n", "2,,\\N\r\n"],
  [
    "tsv",
    "json",
    { dialect: "postgres", types: "auto" },
    "a\tb\n1\t\\N\n\\N\tx\n",
    '{"a":1,"b":null}\n{"a":null,"b":"x"}\n',
  ],
  ["json", "tsv", { dialect: "postgres" }, '{"a":null,"b":""}\n{"b":1}', "a\tb\n\\N\t\n\\N\t1\n"],
  ["json", "csv", { separator: ";", decimal: "," }, '{"a":1.50,"b":"1.5"}', "a;b\r\n1,50;1.5\r\n"],
])(
  "convert(%s, %s, %j) keeps nulls and numbers apart from text",
  async (from, to, options, input, output) => {
    expect(await textOf([input], convert(from, to, options))).toBe(output);
  },
);

test.each([
  ["tsv", "id\tnote\n1\ta\\fb\n2\t\\N\n\\.\n\n", { dialect: "postgres" }, "a\fb"],
  ["csv", 'id,note\n1,"a\\\nb\\0\\"c"\n2,\\N\n', { escape: "mysql" }, 'a\nb\0"c'],
  ["csv", 'id,note\n1,"a\\\\b"\n2,\\N\n', { escape: "mysql" }, "a\\b"],
])("the doubt about a dump in %s names the option that reads %j", async (format, text, fix, note) => {
  const notices = [];
  const read = (options) =>
    readTable([text], { format, onNotice: (notice) => notices.push(notice), ...options }).collect();
  // Without the option, a quote may be an error. Its advice is then the doubt's.
  const advice = await read({}).then(
    () => notices[0]?.message,
    (error) => error.message,
  );
  expect(advice).toContain(`${Object.keys(fix)}: "${Object.values(fix)}"`);
  notices.length = 0;
  expect(await read(fix)).toEqual([
    { id: "1", note },
    { id: "2", note: "" },
  ]);
  expect(notices).toEqual([]);
});
