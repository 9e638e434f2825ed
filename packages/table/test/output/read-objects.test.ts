import { ParseError } from "@procflow/csv-wasm";
import { describe, expect, test } from "vitest";
import { readTable, writeTable } from "../../src/index.js";
import { folderWith } from "../folder.js";

const TEXT = "name,2031,tags\nAda,5,a|b\nBo,6,\n";
const split = (text) => text.split("|");
const schemaOf = (parse) => ({ parse });

async function inputs() {
  const folder = folderWith({ "t.csv": TEXT, "empty.csv": "name,2031,tags\n" });
  for (const name of ["t.parquet", "t.xlsx", "t.jsonl"])
    await writeTable(readTable(folder.at("t.csv")), folder.at(name));
  return folder;
}

describe.each(
  [["t.csv"], ["t.jsonl"], ["t.parquet"], ["t.xlsx"], ["empty.csv", "t.parquet"]].map((names) => [names]),
)("%s", (names) => {
  const open = async (options) => {
    const { at, written } = await inputs();
    return { table: readTable(names.length > 1 ? names.map(at) : at(names[0]), options), written };
  };

  test("a function in types gets the text, before any step", async () => {
    const { table, written } = await open({
      types: { tags: split, 2031: (text) => text.length + Number(text) },
    });
    expect(await table.collect()).toEqual([
      { name: "Ada", 2031: 6, tags: ["a", "b"] },
      { name: "Bo", 2031: 7, tags: null },
    ]);
    expect(await written(table.where("2031", ">", 6))).toBe("name,2031,tags\nBo,7,\n");
    expect(await written(table.filter(() => false))).toBe("name,2031,tags\n");
    expect(await written(table.take(1), "o.jsonl")).toBe('{"name":"Ada","2031":6,"tags":["a","b"]}\n');
  });

  test("a callback gets the very value that the function made", async () => {
    const { table, written } = await open({ types: { tags: (text) => new Set(split(text)) } });
    const counted = table.filter(({ tags }) => tags).derive({ tags: ({ tags }) => tags.size });
    expect(await written(counted)).toBe("name,2031,tags\nAda,5,2\n");
  });

  test("a schema's output is the row, in the order of the file", async () => {
    const { table, written } = await open({
      schema: schemaOf((row) => ({ name: row.name, 2031: row[2031] * 2, ok: true })),
    });
    expect(await written(table.sortBy({ column: "2031", descending: true }))).toBe(
      "name,2031,ok\nBo,12,true\nAda,10,true\n",
    );
    expect(await written(table.filter(() => false))).toBe("name,2031,ok\n");
  });

  test("a refused row names its file and column, and onError skips it", async () => {
    const types = { name: (text) => (text === "Ada" ? JSON.parse("{") : text) };
    const error = await (await open({ types })).table
      .select("tags")
      .collect()
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ParseError);
    expect(error.message).toMatch(/t\.\w+: The function for column "name" refused "Ada"/);
    const errors = [];
    const { table, written } = await open({ types, onError: (fault) => errors.push(fault) });
    expect(await written(table.select("name"))).toBe("name\nBo\n");
    expect(errors).toHaveLength(1);
  });
});

test("a file without rows keeps its header, and other columns keep their digits", async () => {
  const { at, written } = folderWith({
    "e.csv": "b,2031\n",
    "n.jsonl": '{"id":804184974949614241,"a":"x"}\n',
  });
  for (const options of [{ types: { b: split } }, { schema: schemaOf((row) => ({ ...row })) }]) {
    expect(await written(readTable(at("e.csv"), options))).toBe("b,2031\n");
    const json = readTable(at("n.jsonl"), { ...options, types: options.types && { a: String } });
    expect(await written(json)).toBe("id,a\n804184974949614241,x\n");
  }
});

test("a schema may give rows that are arrays", async () => {
  const { at, written } = await inputs();
  const table = readTable(at("t.csv"), { schema: schemaOf(({ name }) => [name, 1]) });
  expect(await written(table)).toBe("Ada,1\nBo,1\n");
  expect(await written(table, "o.jsonl")).toBe('["Ada",1]\n["Bo",1]\n');
});
