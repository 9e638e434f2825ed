import { generatedInputs, megabytesOf, realInputs } from "../data/inputs.js";
import { type Context, onEach, over, type Section } from "./case.js";
import { job, jobs, program, us } from "./contestant.js";

const udsvAndD3 = "uDSV with d3-dsv";

/** The sections on whole jobs over a table, used as a library. */
export function objectSections({ store, mb }: Context): Section[] {
  const inputs = [...realInputs(store), ...generatedInputs(store)];
  const reading = (task: string, ratio: number, title: string, about: string): Section => ({
    title,
    about,
    unit: "MB/s",
    cases: onEach(inputs, task, [over("uDSV", ratio)], async ({ csv, column, value, numbers }) => {
      const file = await csv(mb / 2);
      const params = { task, file, column, value, numbers };
      return {
        amount: megabytesOf(file),
        contestants: jobs("read-objects", { [us]: "procflow", uDSV: "udsv" }, params),
      };
    }),
  });
  const roundTrip = (items: "rows" | "objects", about: string): Section => ({
    title: `CSV in and out, as ${items}`,
    about,
    unit: "MB/s",
    cases: onEach(inputs, `round-trip/${items}`, [over(udsvAndD3, 2)], async ({ csv, column, value }) => {
      const [file, sample] = [await csv(mb / 4), await csv(mb / 10)];
      const contestant = async (name: string, entry: string, format: "csv" | "crlf-csv") => ({
        name,
        command: job("round-trip", entry, { items, file, column, value }),
        check: {
          command: job("round-trip", entry, { items, file: sample, column, value: "no such value" }),
          digest: await store.digest(sample, { format }),
        },
      });
      return {
        amount: megabytesOf(file),
        contestants: [
          await contestant(us, "procflow", "crlf-csv"),
          await contestant(udsvAndD3, "udsv", "csv"),
        ],
      };
    }),
  });

  return [
    reading(
      "typed",
      2,
      "CSV to typed objects",
      `\`readTable(file, { types }).forEach(…)\` on ${mb / 2} MB, with every column of numbers typed. uDSV gives its typed objects to the same callback.`,
    ),
    reading(
      "objects",
      1.7,
      "CSV to objects of strings",
      "The same without `types`, against uDSV's objects of strings.",
    ),
    reading(
      "for-await",
      1.1,
      "CSV to objects, `for await`",
      "The same in a `for await` loop. uDSV still has its callback.",
    ),
    reading(
      "two-columns",
      3,
      "CSV to objects of two columns",
      "The same with `select`. uDSV makes whole objects.",
    ),
    roundTrip(
      "rows",
      `\`fromCsvToRows\`, a filter that drops the rows with one value, and \`toCsv\`, on ${mb / 4} MB. The peer reads with uDSV and formats 500 rows a call with d3-dsv.`,
    ),
    roundTrip("objects", "The same with `readTable`, and with uDSV's objects."),
    {
      title: "Objects from `map` to JSON Lines",
      about: `\`readTable\`, a \`map\` that copies each object, and \`writeTable\`, as a whole process on ${mb / 2} MB. DuckDB copies the same file to JSON as text, on all cores, and runs no callback.`,
      unit: "s",
      cases: onEach(realInputs(store), "map-to-json", [over("DuckDB", 1)], async ({ csv }) => {
        const file = await csv(mb / 2);
        const check = { digest: await store.digest(file, { format: "json" }) };
        return {
          contestants: [
            { name: us, command: program("map-to-json", file), check },
            { name: "DuckDB", command: program("duckdb", "csv2json", file), check },
          ],
        };
      }),
    },
  ];
}
