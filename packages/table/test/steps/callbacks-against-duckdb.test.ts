import { describe, expect, test } from "vitest";
import { readTable, writeTable } from "../../src/index.js";
import { derive, expression, filter, withStep } from "../../src/internal.js";
import { planOf, Table } from "../../src/table.js";
import { folderWith } from "../folder.js";
import { duck } from "../support/duckdb.js";
import { vegaFile } from "../support/vega.js";

/** A file, a column of text, and a column of numbers. */
const TABLES = [
  ["airports.csv", "name", "latitude"],
  ["birdstrikes.csv", "Flight Date", "Speed IAS in knots"],
  ["disasters.csv", "Entity", "Deaths"],
  ["la-riots.csv", "address", "age"],
  ["weather.csv", "date", "temp_min"],
  ["zipcodes.csv", "zip_code", "longitude"],
];

describe.each(TABLES)("%s", (name, text, number) => {
  const [t, n] = [text, number].map((key) => `row[${JSON.stringify(key)}]`);
  const read = (file) => `read_csv('${file}', all_varchar = true, header = true)`;
  const value = `"${number}"::DOUBLE`;
  const table = readTable(vegaFile(name), { onNotice: () => {} });
  const numbered = "SELECT *, row_number() OVER () FROM";

  /** DuckDB reads back what was written, and finds no row that differs from its own. */
  async function expectRight(result) {
    const file = folderWith().at("out.csv");
    await writeTable(result, file);
    const ours = `${numbered} (SELECT * REPLACE (third::DOUBLE AS third) FROM ${read(file)})`;
    const theirs = `${numbered} (SELECT * REPLACE (left("${text}", 4) AS "${text}"), ${value} / 3 AS third
      FROM ${read(vegaFile(name))} WHERE ${value} IS NULL OR floor(${value}) % 2 = 0)`;
    expect(await duck(`(${ours} EXCEPT ${theirs}) UNION ALL (${theirs} EXCEPT ${ours}) LIMIT 3`)).toEqual([]);
    expect(await duck(`SELECT count(*) > 10 FROM (${ours})`)).toEqual([[true]]);
  }

  test.each(["proven", "doubtful"])("%s callbacks", async (kind) => {
    const callback = (code) =>
      new Function(`return (row) => (${kind === "proven" ? "" : "Object.keys(row), "}${code})`)();
    const even = table.filter(callback(`Math.floor(${n}) % 2 === 0`));
    await expectRight(
      even.derive({ third: callback(`${n} ? ${n} / 3 : null`), [text]: callback(`${t}.slice(0, 4)`) }),
    );
  });

  test("expressions", async () => {
    const steps = [
      filter(expression(`Math.floor(${n} ?? 0) % 2 === 0`)),
      derive(["third"], expression(`${n} / 3`)),
      derive([text], expression(`${t}.slice(0, 4)`)),
    ];
    await expectRight(new Table(steps.reduce((plan, step) => withStep(plan, step), planOf(table))));
  });
});
