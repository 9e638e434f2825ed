import { describe, expect, test } from "vitest";
import { readTable } from "../../src/index.js";
import { folderWith } from "../folder.js";
import { duck } from "../support/duckdb.js";
import { valuesOf } from "../support/tables.js";
import { vegaFile } from "../support/vega.js";

/** A file, a column to group by, another with few values, and a column of numbers. */
const TABLES = [
  ["airports.csv", "state", "country", "latitude"],
  ["birdstrikes.csv", "Origin State", "Time of day", "Speed IAS in knots"],
  ["disasters.csv", "Year", "Entity", "Deaths"],
  ["la-riots.csv", "neighborhood", "gender", "age"],
  ["weather.csv", "weather", "location", "temp_min"],
  ["zipcodes.csv", "county", "state", "longitude"],
];

const asTexts = (rows) => rows.map((row) => row.map((value) => String(value ?? "")));

/** DuckDB adds doubles one by one, so its last digits differ from those of an exact sum. */
function expectClose(ours, theirs) {
  expect(ours.length).toBeGreaterThan(0);
  const isClose = (one, other) =>
    typeof one === "number" && other !== null && Math.abs(one - Number(other)) <= 1e-9 * (1 + Math.abs(one));
  const snapped = ours.map((row, at) =>
    row.map((value, column) => (isClose(value, theirs[at]?.[column]) ? theirs[at][column] : value)),
  );
  expectSame(snapped, theirs);
}

function expectSame(ours, theirs) {
  const [one, other] = [ours, theirs].map((rows) => asTexts(rows).map((row) => row.join("|")));
  expect(one.find((line, at) => line !== other[at])).toBe(other.find((line, at) => line !== one[at]));
  expect(one.length).toBe(other.length);
}

describe.each(TABLES)("%s", async (name, key, kind, number) => {
  const table = readTable(vegaFile(name), { onNotice: () => {} });
  const t = name.replace(/\W/g, "_");
  const [k, c, n] = [`"${key}"`, `"${kind}"`, `"${number}"::DOUBLE`];
  const source = `read_csv('${vegaFile(name)}', all_varchar = true)`;
  await duck(`CREATE TABLE ${t} AS SELECT *, row_number() OVER () AS place FROM ${source}`);
  const all = `SELECT * EXCLUDE (place) FROM ${t}`;
  const same = async (ours, sql) => expectSame(await valuesOf(ours), await duck(sql));
  const close = async (ours, sql) => expectClose(await valuesOf(ours), await duck(sql));

  test("aggregate", async () => {
    const functions = {
      "count()": "count(*)",
      [`count(${number})`]: `count(${n})`,
      [`sum(${number})`]: `sum(${n})`,
      [`mean(${number})`]: `avg(${n})`,
      [`stddev(${number})`]: `stddev_samp(${n})`,
      [`min(${number})`]: `min(${n})`,
      [`max(${number})`]: `max(${n})`,
      [`min(${kind})`]: `min(${c})`,
      [`max(${kind})`]: `max(${c})`,
      [`distinct(${kind})`]: `count(DISTINCT ${c})`,
      [`first(${number})`]: `arg_min("${number}", place)`,
      [`last(${number})`]: `arg_max("${number}", place)`,
    };
    const results = Object.fromEntries(Object.keys(functions).map((call) => [call, call]));
    const list = Object.values(functions).join();
    await close(table.aggregate(results), `SELECT ${list} FROM ${t}`);
    await close(
      table.aggregate(results, { by: key }),
      `SELECT ${k}, ${list} FROM ${t} GROUP BY 1 ORDER BY min(place)`,
    );
  });

  test("quantiles", async () => {
    const results = { a: `p1(${number})`, b: `median(${number})`, c: `p90(${number})`, d: `p99(${number})` };
    const list = [0.01, 0.5, 0.9, 0.99].map((fraction) => `quantile_cont(${n}, ${fraction}::DOUBLE)`);
    await close(
      table.aggregate(results, { by: key }),
      `SELECT ${k}, ${list} FROM ${t} GROUP BY 1 ORDER BY min(place)`,
    );
  });

  test("pivot", async () => {
    const headings = await duck(`SELECT ${c} FROM ${t} GROUP BY 1 ORDER BY min(place)`);
    const list = headings.flatMap(([text]) =>
      ["count(*)", `sum(${n})`].map((call) => `${call} FILTER (${c} = $$${text}$$)`),
    );
    const ours = table.aggregate({ n: "count()", s: `sum(${number})` }, { by: key, pivot: kind });
    expect(await ours.columns()).toEqual([key, ...headings.flatMap(([text]) => [`${text}_n`, `${text}_s`])]);
    await close(ours, `SELECT ${k}, ${list} FROM ${t} GROUP BY 1 ORDER BY min(place)`);
  });

  test("dedupe and head", async () => {
    const ranked = (by, order, most) =>
      `${all} QUALIFY row_number() OVER (PARTITION BY ${by} ORDER BY ${order}) <= ${most} ORDER BY place`;
    await same(table.dedupe({ by: key }), ranked(k, "place", 1));
    await same(table.dedupe({ by: [key, kind], keep: "last" }), ranked(`${k}, ${c}`, "place DESC", 1));
    await same(table.head(3, { by: key }), ranked(k, "place", 3));
    await same(
      table.select(kind, key).dedupe(),
      `SELECT ${c}, ${k} FROM ${t} GROUP BY ALL ORDER BY min(place)`,
    );
  });

  test("frequency, stats, where and sortBy", async () => {
    await same(
      table.frequency(key),
      `SELECT ${k}, count(*) FROM ${t} GROUP BY 1 ORDER BY 2 DESC, min(place)`,
    );
    await close(
      table.stats({ select: number, by: kind }).without("column", "type"),
      `SELECT ${c}, count(${n}), count(*) - count(${n}), min(${n}), max(${n}), sum(${n}), avg(${n}), stddev_samp(${n})
        FROM ${t} GROUP BY 1 ORDER BY min(place)`,
    );
    const [[median]] = await duck(`SELECT quantile_disc(${n}, 0.5) FROM ${t}`);
    await same(table.where(number, ">=", median), `${all} WHERE ${n} >= ${median}`);
    await same(
      table.sortBy(kind, { column: number, as: "number", descending: true }),
      `${all} ORDER BY ${c}, ${n} DESC NULLS LAST, place`,
    );
  });

  test("joins", async () => {
    // The sides share some of their keys, and the right one has each of its keys twice.
    const folder = folderWith();
    const [l, r] = [`${t}_left`, `${t}_right`];
    await duck(
      `CREATE TABLE ${l} AS SELECT ${k} AS k, ${c} AS a FROM ${t} WHERE hash(${k}) % 3 <> 0 LIMIT 3000`,
    );
    await duck(`CREATE TABLE ${r} AS SELECT ${k} AS k, place::VARCHAR AS b FROM ${t} WHERE hash(${k}) % 3 <> 1
      QUALIFY row_number() OVER (PARTITION BY ${k} ORDER BY place) <= 2`);
    for (const side of [l, r]) await duck(`COPY ${side} TO '${folder.at(`${side}.csv`)}'`);
    const [left, right] = [l, r].map((side) => readTable(folder.at(`${side}.csv`), { onNotice: () => {} }));
    for (const kind of ["inner", "left", "full", "semi", "anti"]) {
      const order = kind === "semi" || kind === "anti" ? "l.rowid" : "l.rowid NULLS LAST, r.rowid";
      await same(
        left.joinWith(right, { on: "k", kind }),
        `FROM ${l} l ${kind} JOIN ${r} r USING (k) ORDER BY ${order}`,
      );
    }
  });

  test("diff", async () => {
    const folder = folderWith();
    const [o, w] = [`${t}_old`, `${t}_newer`];
    await duck(
      `CREATE TABLE ${o} AS SELECT place AS id, ${k} AS a, ${c} AS b FROM ${t} WHERE place % 7 <> 0`,
    );
    await duck(`CREATE TABLE ${w} AS SELECT if(place % 3 = 0, lower(${c}), ${c}) AS b, place AS id, ${k} AS a
      FROM ${t} WHERE place % 5 <> 0 ORDER BY hash(place)`);
    for (const side of [o, w]) await duck(`COPY ${side} TO '${folder.at(`${side}.csv`)}'`);
    const [old, newer] = [o, w].map((side) => readTable(folder.at(`${side}.csv`), { onNotice: () => {} }));
    await same(
      old.diff(newer, { on: "id" }),
      `SELECT CASE WHEN o.id IS NULL THEN 'added' WHEN w.id IS NULL THEN 'removed' ELSE 'changed' END,
          id, if(w.id IS NULL, o.a, w.a), if(w.id IS NULL, o.b, w.b)
        FROM ${o} o FULL JOIN ${w} w USING (id) WHERE (o.id, o.a, o.b) IS DISTINCT FROM (w.id, w.a, w.b)
        ORDER BY o.rowid NULLS LAST, w.rowid`,
    );
  });
});
