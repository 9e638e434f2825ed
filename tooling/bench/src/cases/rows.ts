import { generatedInputs, megabytesOf, realInputs } from "../data/inputs.js";
import { worstShapes } from "../data/shapes.js";
import { vegaFiles } from "../data/vega.js";
import { type Contest, type Context, onEach, over, type Section } from "./case.js";
import { type Contestant, job, jobs, us } from "./contestant.js";

const readers = { [us]: "procflow", uDSV: "udsv", "Papa Parse": "papaParse" };
const writers = { [us]: "procflow", "d3-dsv": "d3Dsv", "Papa Parse": "papaParse" };

interface Reading {
  file: string;
  column: number;
  value: string;
  passes?: number;
}

/** The sections on the readers and writers of rows, used as a library. */
export function rowSections({ store, mb }: Context): Section[] {
  const generated = generatedInputs(store);
  const inputs = [...realInputs(store), ...generated];

  /** Readers of `params.file`, each checked field by field on `sample`. */
  async function reading(params: Reading, sample: string): Promise<Contest> {
    const digest = await store.digest(sample, { format: "record" });
    const contestants = Object.entries(readers).map(([name, entry]) => ({
      name,
      command: job("read-rows", entry, params),
      check: { command: job("read-rows", entry, { file: sample, print: true }), digest },
    }));
    return { amount: megabytesOf(params.file) * (params.passes ?? 1), contestants };
  }

  return [
    {
      title: "CSV to rows",
      about: `\`read(file).transform(fromCsvToRows()).filter(…).forEach(…)\` on ${mb / 2} MB of a real file, or ${mb} MB of a generated one. Each peer streams the file and gives its rows to the same two callbacks.`,
      unit: "MB/s",
      cases: onEach(
        inputs,
        "rows",
        ({ isReal }) => (isReal ? [] : [over("uDSV", 2)]),
        async ({ csv, column, value, isReal }) =>
          reading({ file: await csv(isReal ? mb / 2 : mb), column, value }, await csv(mb / 40)),
      ),
    },
    {
      title: "CSV to rows, small files",
      about: `The same on the real files as they are, of 0.2 to 2 MB, each read over and over for ${mb / 5} MB.`,
      unit: "MB/s",
      cases: vegaFiles.map(({ name, file, column, value }) => ({
        id: `small/${name}`,
        label: name,
        isReal: true,
        targets: [],
        setUp: () => reading({ file, column, value, passes: Math.ceil(mb / 5 / megabytesOf(file)) }, file),
      })),
    },
    {
      title: "CSV to rows, worst inputs",
      about: `The same on ${mb / 4} MB of one-byte fields, of nothing but non-ASCII text, and with a quote inside an unquoted field of every row. A peer that misreads an input is not timed.`,
      unit: "MB/s",
      cases: worstShapes.map((shape) => ({
        id: `worst/${shape}`,
        label: shape,
        targets: [{ ratio: 1, peers: ["uDSV", "Papa Parse"] }],
        async setUp() {
          const value = { "one-byte": "7", "non-ascii": "東京", "bare-quote": "active" }[shape];
          const params = { file: await store.csv(shape, mb / 4), column: 3, value };
          const { amount, contestants } = await reading(params, await store.csv(shape, mb / 40));
          return { amount, contestants: contestants.map((one) => ({ ...one, mayBeWrong: one.name !== us })) };
        },
      })),
    },
    {
      title: "CSV to rows, a short string",
      about: "`parseCsv(text)` on 3 rows and on 100, against each peer's call for a whole string.",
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
      title: "CSV to lazy rows",
      about:
        "`fromCsvToLazyRows()`, counting the rows that pass `fieldEquals` on one field. uDSV has no lazy form, and makes every string.",
      unit: "MB/s",
      cases: onEach(generated, "lazy", [over("uDSV", 4)], async ({ csv, column, value }) => {
        const file = await csv(mb);
        const exports = { [us]: "procflowLazyCount", uDSV: "udsvCount" };
        return {
          amount: megabytesOf(file),
          contestants: jobs("read-rows", exports, { file, column, value }),
        };
      }),
    },
    {
      title: "Rows to CSV",
      about: `\`enumerate(rows).transform(toCsv()).toStdout()\`, five times over ${mb / 10} MB of rows in memory. The peers format 500 rows a call.`,
      unit: "MB/s",
      cases: onEach(
        generated,
        "write",
        [{ ratio: 2, peers: Object.keys(writers).slice(1) }],
        async ({ csv }) => {
          const sample = await csv(mb / 10);
          const file = await store.file(sample, { format: "json" });
          const contestants: Contestant[] = [];
          for (const [name, entry] of Object.entries(writers)) {
            const digest = await store.digest(sample, { format: name === us ? "crlf-csv" : "csv" });
            const check = { command: job("write-rows", entry, { file, passes: 1 }), digest };
            contestants.push({ name, command: job("write-rows", entry, { file, passes: 5 }), check });
          }
          return { amount: megabytesOf(sample) * 5, contestants };
        },
      ),
    },
    {
      title: "JSON Lines to values",
      about: `\`fromJsonToRows()\` on the rows of ${mb / 4} MB of CSV as objects, against \`JSON.parse\` in the \`line\` event of node:readline.`,
      unit: "MB/s",
      cases: onEach(inputs, "json", [over("readline", 1)], async ({ csv }) => {
        const file = await store.file(await csv(mb / 4), { format: "json" });
        const exports = { [us]: "procflow", readline: "readline" };
        return { amount: megabytesOf(file), contestants: jobs("json-lines", exports, { file }) };
      }),
    },
  ];
}
