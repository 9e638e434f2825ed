// node growth.js <job> <file or size>
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "procflow";
import { readTable, writeTable } from "procflow/table";

const [job = "", input = ""] = process.argv.slice(2);
const quiet = { onNotice() {} };
const toStdout = (table: AsyncIterable<object>) => writeTable(table, "/dev/stdout", { format: "csv" });

const jobs: Record<string, () => Promise<unknown>> = {
  first: () => readTable(input, quiet).first,
  // A quick refusal is a right answer too.
  header: () =>
    readTable(input, quiet).first.catch((error) => error.code === "too-many-fields" || Promise.reject(error)),
  flatten: () => readTable(input, { flatten: true, onError() {} }).count(),
  "bad-rows": () => readTable(input, { ...quiet, onError() {} }).count(),
  folder: () =>
    toStdout(
      readTable(
        readdirSync(input).map((name) => join(input, name)),
        { source: "file" },
      ),
    ),
  async "wait-for"() {
    const end = performance.now() + Number(input);
    await using chatty = run("yes", "a line of output");
    await chatty.waitFor(async () => (await sleep(10, true)) && performance.now() > end);
  },
};

await (jobs[job] as () => Promise<unknown>)();
