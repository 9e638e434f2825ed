import { statSync } from "node:fs";
import { usualShapes, worstShapes } from "../data/shapes.js";
import { vegaFiles } from "../data/vega.js";
import { job, jobs, us } from "./contestant.js";

const readers = { [us]: "procflow", uDSV: "udsv", "Papa Parse": "papaParse", "csv-parse": "csvParse" };
const writers = {
  [us]: "procflow",
  "d3-dsv": "d3Dsv",
  "Papa Parse": "papaParse",
  "csv-stringify": "csvStringify",
};
const active = { column: 3, value: "active" };
const megabytesOf = (file) => statSync(file).size / 1e6;

/** The sections on the readers and writers, used as a library. */
export function librarySections({ store, mb }) {
  const eachShape = (id, targets, setUp, shapes = usualShapes) =>
    shapes.map((shape) => ({ id: `${id}/${shape}`, label: shape, targets, setUp: () => setUp(shape) }));

  /** Readers of `params.file`, each checked field by field on `sample`. */
  async function reading(names, params, sample) {
    const digest = await store.digest(sample, { format: "record" });
    const contestants = names.map((name) => ({
      name,
      command: job("read-rows", readers[name], params),
      check: { command: job("read-rows", readers[name], { file: sample, print: true }), digest },
    }));
    return { amount: megabytesOf(params.file) * (params.passes ?? 1), contestants };
  }

  return [
    {
      title: "CSV to rows",
      about:
        "`read(file).transform(fromCsvToRows()).filter(…).forEach(…)`, keeping a third of the rows. Each peer streams the file and gives its rows to the same two callbacks.",
      unit: "MB/s",
      cases: eachShape("rows", [{ ratio: 2, peers: ["uDSV"] }], async (shape) =>
        reading(
          Object.keys(readers),
          { file: await store.csv(shape, mb), ...active },
          await store.csv(shape, mb / 10),
        ),
      ),
    },
    {
      title: "Lazy rows",
      about:
        "`fromCsvToLazyRows()`, counting the rows that pass `fieldEquals` on one field. uDSV has no lazy form, and makes every string.",
      unit: "MB/s",
      cases: eachShape("lazy", [{ ratio: 4, peers: ["uDSV"] }], async (shape) => {
        const file = await store.csv(shape, mb);
        const exports = { [us]: "procflowLazyCount", uDSV: "udsvCount" };
        return { amount: megabytesOf(file), contestants: jobs("read-rows", exports, { file, ...active }) };
      }),
    },
    {
      title: "Real files",
      about: `CSV to rows on files of 0.2 to 2 MB from [vega-datasets](https://github.com/vega/vega-datasets), each read over and over for ${mb / 5} MB. airports and birdstrikes are works of the US Federal Aviation Administration. zipcodes is from [GeoNames](https://www.geonames.org), under CC BY 4.0.`,
      unit: "MB/s",
      cases: vegaFiles.map(({ name, ...params }) => ({
        id: `real/${name}`,
        label: name,
        targets: [],
        setUp: () =>
          reading(
            Object.keys(readers),
            { ...params, passes: Math.ceil(mb / 5 / megabytesOf(params.file)) },
            params.file,
          ),
      })),
    },
    {
      title: "Worst inputs",
      about: `CSV to rows on ${mb / 4} MB of one-byte fields, of nothing but non-ASCII text, and with a quote inside an unquoted field of every row. A peer that misreads an input is marked "wrong" and not timed.`,
      unit: "MB/s",
      cases: eachShape(
        "worst",
        [{ ratio: 1, peers: ["uDSV", "Papa Parse"] }],
        async (shape) => {
          const value = { "one-byte": "7", "non-ascii": "東京", "bare-quote": "active" }[shape];
          const params = { file: await store.csv(shape, mb / 4), column: 3, value };
          const { amount, contestants } = await reading(
            [us, "uDSV", "Papa Parse"],
            params,
            await store.csv(shape, mb / 40),
          );
          return { amount, contestants: contestants.map((one) => ({ ...one, mayBeWrong: one.name !== us })) };
        },
        worstShapes,
      ),
    },
    {
      title: "Tiny inputs",
      about:
        "`enumerate([text]).transform(fromCsvToRows()).collect()` on one short string, against each peer's call for a whole string.",
      unit: "µs",
      cases: [3, 100].map((rows) => ({
        id: `tiny/${rows}-rows`,
        label: `${rows} rows`,
        targets: [],
        setUp() {
          const lines = Array.from({ length: rows - 1 }, (_, i) => `${i},"north, river",active,${i * 7}.5`);
          const text = ["id,place,status,total", ...lines].join("\n");
          return { contestants: jobs("tiny", readers, { text, repeatMs: 200 }) };
        },
      })),
    },
    {
      title: "Rows to CSV",
      about: `\`enumerate(rows).transform(toCsv()).toStdout()\`, ten times over ${mb / 10} MB of rows in memory. The peers format 500 rows a call. Speed counts the bytes of the file that the rows came from.`,
      unit: "MB/s",
      cases: eachShape("write", [{ ratio: 2, peers: Object.keys(writers).slice(1) }], async (shape) => {
        const sample = await store.csv(shape, mb / 10);
        const file = await store.file(sample, { format: "json" });
        const contestants = [];
        for (const [name, entry] of Object.entries(writers)) {
          const digest = await store.digest(sample, { format: name === us ? "crlf-csv" : "csv" });
          const check = { command: job("write-rows", entry, { file, passes: 1 }), digest };
          contestants.push({ name, command: job("write-rows", entry, { file, passes: 10 }), check });
        }
        return { amount: megabytesOf(sample) * 10, contestants };
      }),
    },
    {
      title: "JSON Lines to values",
      about:
        "`fromJsonToRows()` on the same rows as objects, against `JSON.parse` in the `line` event of node:readline.",
      unit: "MB/s",
      cases: eachShape("json", [{ ratio: 1.3, peers: ["readline"] }], async (shape) => {
        const file = await store.file(await store.csv(shape, mb), { format: "json" });
        const exports = { [us]: "procflow", readline: "readline" };
        return { amount: megabytesOf(file), contestants: jobs("json-lines", exports, { file }) };
      }),
    },
  ];
}
