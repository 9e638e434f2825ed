import { createReadStream, readFileSync } from "node:fs";
import { crc32, gzipSync } from "node:zlib";
import { ParseError } from "@procflow/csv-wasm";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { describe, expect, test } from "vitest";
import { PARQUET } from "../../../src/formats/parquet.js";
import { readTable } from "../../../src/index.js";
import { duck } from "../../support/duckdb.js";
import { formatFiles, readAll, seededIntegers } from "../../support/format-files.js";
import { zipOf } from "../../support/workbooks.js";

// A date must not move with the machine's zone.
process.env.TZ = "Pacific/Kiritimati";

const { path, file, textOf } = formatFiles();

async function written(query, options = "") {
  const name = path("parquet");
  await duck(`COPY (${query}) TO '${name}' (FORMAT parquet ${options})`);
  return name;
}

describe("values that DuckDB wrote", () => {
  test.each([
    ["true", "true", true],
    ["(-128)::TINYINT", "-128", -128],
    ["4294967295::UINTEGER", "4294967295", 4294967295],
    ["9007199254740991", "9007199254740991", 9007199254740991],
    ["804184974949614241", "804184974949614241", 804184974949614241n],
    ["18446744073709551615::UBIGINT", "18446744073709551615", 18446744073709551615n],
    ["1.1::FLOAT", "1.1", 1.1],
    ["1e300::DOUBLE", "1e+300", 1e300],
    ["'NaN'::DOUBLE", '"NaN"', "NaN"],
    ["-0.05::DECIMAL(4,2)", "-0.05", -0.05],
    ["1.5::DECIMAL(38,18)", "1.500000000000000000", 1.5],
    [
      "-12345678901234567890.123456789::DECIMAL(38,9)",
      "-12345678901234567890.123456789",
      "-12345678901234567890.123456789",
    ],
    [
      "123456789012345678901234567890::DECIMAL(38,0)",
      "123456789012345678901234567890",
      123456789012345678901234567890n,
    ],
    ["'00501'", '"00501"', "00501"],
    ["'é😀'", '"é😀"', "é😀"],
    ["NULL::VARCHAR", "null", null],
    ["DATE '1899-12-31'", '"1899-12-31"', new Date("1899-12-31")],
    ["DATE 'infinity'", '"infinity"', "infinity"],
    ["TIMESTAMP '1969-12-31 23:59:59.999999'", '"1969-12-31T23:59:59.999999"', new Date(-1)],
    [
      "TIMESTAMP_NS '2031-01-15 01:02:03.123456789'",
      '"2031-01-15T01:02:03.123456789"',
      new Date("2031-01-15T01:02:03.123Z"),
    ],
    ["TIMESTAMPTZ '2031-01-15 01:00:00+02'", '"2031-01-14T23:00:00Z"', new Date("2031-01-14T23:00:00Z")],
    ["TIME '13:45:07.25'", '"13:45:07.250"', "13:45:07.250"],
    ["INTERVAL '14 months 3 days 1.5 seconds'", '"P14M3DT1.5S"', "P14M3DT1.5S"],
    [
      "'00000000-0000-4000-8000-0000000000ff'::UUID",
      '"00000000-0000-4000-8000-0000000000ff"',
      "00000000-0000-4000-8000-0000000000ff",
    ],
    ["'a\\xFF\\x00'::BLOB", '"a\\\\xFF\\\\x00"', "a\\xFF\\x00"],
    [`'{ "a b": [1, 2.50] }'::JSON`, '{"a b":[1,2.50]}', { "a b": [1, 2.5] }],
    ["[[1, NULL], [], NULL]", "[[1,null],[],null]", [[1, null], [], null]],
    [
      "{'id': 804184974949614241, 'x': 0.1234567890123456::DOUBLE}",
      '{"id":804184974949614241,"x":0.1234567890123456}',
      { id: 804184974949614241n, x: 0.1234567890123456 },
    ],
    ["[0.12345678901234567891::DECIMAL(38,20)]", '["0.12345678901234567891"]', ["0.12345678901234567891"]],
    ["MAP {2: 'x', 1: NULL}", '{"2":"x","1":null}', { 1: null, 2: "x" }],
    [
      "{'b': [{'d': DATE '2031-01-15'}], 'a': NULL::INT}",
      '{"b":[{"d":"2031-01-15"}],"a":null}',
      { b: [{ d: "2031-01-15" }], a: null },
    ],
  ])("%s", async (sql, json, value) => {
    const name = await written(`SELECT ${sql} AS v UNION ALL SELECT NULL`);
    expect(await textOf(name, "jsonl")).toBe(`{"v":${json}}\n{"v":null}\n`);
    expect(await readTable(name).collect()).toEqual([{ v: value }, { v: null }]);
  });

  test("a column of strings is not guessed at", async () => {
    const name = await written("SELECT '12' AS code, 12 AS n");
    expect(await readTable(name, { types: "auto" }).collect()).toEqual([{ code: "12", n: 12 }]);
  });

  test("a file without rows keeps its header", async () => {
    expect(await textOf(await written("SELECT 1 AS a, 'x' AS b WHERE false"), "csv")).toBe("a,b\n");
  });
});

const MANY = `SELECT i, i * 7919 % 5003 AS few, CASE WHEN i % 7 > 0 THEN 'é' || i END AS text, i % 3 = 0 AS flag,
  i / 8 + 0.01 AS share, CASE WHEN i % 5 > 0 THEN DATE '2000-01-01' + (i % 400)::INT END AS day FROM range(9000) t(i)`;

test.each([
  "COMPRESSION uncompressed",
  "COMPRESSION snappy",
  "COMPRESSION gzip",
  "COMPRESSION zstd, PARQUET_VERSION v2",
  "COMPRESSION brotli",
  "COMPRESSION lz4_raw",
])("several row groups with %s give DuckDB's CSV", async (options) => {
  const name = await written(MANY, `, ROW_GROUP_SIZE 4096, ${options}`);
  const expected = path("csv");
  await duck(`COPY (FROM '${name}') TO '${expected}'`);
  expect((await textOf(name, "csv")) === readFileSync(expected, "utf8")).toBe(true);
});

test("lists keep their rows across pages and row groups", async () => {
  const name = await written("SELECT range(i % 4) AS list FROM range(10000) t(i)", ", ROW_GROUP_SIZE 6000");
  const lists = await readTable(name)
    .map(({ list }) => list.join())
    .collect();
  expect(lists).toEqual(Array.from({ length: 10000 }, (_, i) => ["", "0", "0,1", "0,1,2"][i % 4]));
});

test("only the columns that are needed are fetched", async () => {
  const bytes = readFileSync(
    await written("SELECT i % 2 AS small, md5(i::VARCHAR) AS large FROM range(20000) t(i)"),
  );
  let fetched = 0;
  const slice = async (from, to) => {
    fetched += to - from;
    return bytes.subarray(from, to);
  };
  const reader = await PARQUET.read({ size: bytes.length, slice }, {}, {});
  reader.narrow([0]);
  let rows = 0;
  for await (const part of reader.parts()) for (const batch of part) rows += batch.rowCount;
  expect(rows).toBe(20000);
  expect(fetched).toBeLessThan(bytes.length / 20);
});

test("steps that look at the first rows go on with fewer columns", async () => {
  const table = readTable(await written(MANY, ", ROW_GROUP_SIZE 4096"), { types: "auto" });
  const rows = await table.where("few", "=", 1).select("text", "i").collect();
  const expected = await duck(`SELECT text, i::INT FROM (${MANY}) WHERE few = 1`);
  expect(rows.map(Object.values)).toEqual(expected);
});

test("a stream or a Blob without a name is known by its content", async () => {
  const name = await written("SELECT 1 AS a");
  expect(await readTable(createReadStream(name, { highWaterMark: 3 })).collect()).toEqual([{ a: 1 }]);
  expect(await readTable(new Blob([readFileSync(name)])).collect()).toEqual([{ a: 1 }]);
});

test("a compressed file and an archive's one entry are read too", async () => {
  const bytes = readFileSync(await written("SELECT 1 AS a"));
  const zip = await zipOf({ "README.txt": "About", "a.parquet": bytes });
  for (const source of [
    file("parquet.gz", gzipSync(bytes)),
    file("gz", gzipSync(bytes)),
    createReadStream(file("zip", zip)),
  ]) {
    expect(await readTable(source).collect()).toEqual([{ a: 1 }]);
  }
});

describe("bad files", () => {
  const small = () =>
    written("SELECT i, 'text ' || i % 9 AS s, [i] AS l FROM range(200) t(i)", ", COMPRESSION uncompressed");

  test("a cut, an encrypted and another kind of file are named as such", async () => {
    const bytes = readFileSync(await small());
    const cut = file("parquet", bytes.subarray(0, -30));
    await expect(readAll(cut)).rejects.toMatchObject({ code: "truncated", file: cut });
    const encrypted = Buffer.concat([Buffer.from("PARE"), bytes.subarray(4, -4), Buffer.from("PARE")]);
    await expect(readAll(file("parquet", encrypted))).rejects.toThrow("is encrypted");
    await expect(readAll(file("parquet", "a,b\n1,2\n"))).rejects.toThrow("is not a Parquet file");
    await expect(readAll(file("parquet", ""))).rejects.toThrow("is not a Parquet file");
  });

  test("a page that does not match its checksum is refused", async () => {
    const withChecksumOf = (value) => {
      const output = new ByteWriter();
      output.appendBytes(Buffer.from("PAR1"));
      const data_page_header = {
        num_values: 1,
        encoding: "PLAIN",
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      };
      const sizes = { compressed_page_size: 4, uncompressed_page_size: 4 };
      writePageHeader(output, {
        type: "DATA_PAGE",
        data_page_header,
        ...sizes,
        crc: crc32(Uint8Array.of(value, 0, 0, 0)) | 0,
      });
      output.appendInt32(7);
      const size = BigInt(output.offset - 4);
      const meta_data = {
        type: "INT32",
        encodings: ["PLAIN"],
        path_in_schema: ["v"],
        codec: "UNCOMPRESSED",
        num_values: 1n,
        data_page_offset: 4n,
        total_compressed_size: size,
      };
      const schema = [
        { name: "root", num_children: 1 },
        { name: "v", type: "INT32", repetition_type: "REQUIRED" },
      ];
      writeMetadata(output, {
        version: 1,
        schema,
        num_rows: 1n,
        row_groups: [{ columns: [{ meta_data }], num_rows: 1n }],
      });
      return new Blob([output.getBytes(), "PAR1"]);
    };
    expect((await readAll(withChecksumOf(7))).rows).toEqual([{ v: 7 }]);
    await expect(readAll(withChecksumOf(8))).rejects.toThrow('damaged in column "v"');
  });

  test("a VARIANT column is refused, and the others can be selected", async () => {
    const name = await written("SELECT 1 AS a, 2::VARIANT AS v");
    await expect(readAll(name)).rejects.toThrow(/"v" uses the VARIANT type.*Select the other columns/);
    expect((await readAll(name, { select: ["a"] })).rows).toEqual([{ a: 1 }]);
  });

  test("text that is not UTF-8 is escaped, with a doubt", async () => {
    const bytes = readFileSync(await written("SELECT 'caf#' AS s", ", COMPRESSION uncompressed"));
    bytes[bytes.indexOf("caf#") + 3] = 0xfe;
    const { rows, notices } = await readAll(file("parquet", bytes));
    expect(rows).toEqual([{ s: "caf\\xFE" }]);
    expect(notices).toMatchObject([{ kind: "doubt", code: "encoding" }]);
  });

  test("a changed byte gives all the rows or a ParseError", async () => {
    const bytes = readFileSync(await small());
    const random = seededIntegers(25);
    let errors = 0;
    for (let round = 0; round < 300; round++) {
      const changed = Buffer.from(bytes);
      changed[4 + random(bytes.length - 4)] = random(256);
      const result = await readAll(new Blob([changed]), { format: "parquet" }).catch((error) => error);
      if (result.rows) expect(result.rows).toHaveLength(200);
      else {
        expect(result).toBeInstanceOf(ParseError);
        errors++;
      }
    }
    expect(errors).toBeGreaterThan(20);
  });
});
