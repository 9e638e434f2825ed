// CSV to objects, of which those with one value are tallied.
import { headerOf } from "./header.js";

interface Params {
  task: "objects" | "for-await" | "typed" | "two-columns";
  file: string;
  column: number;
  value: string;
  numbers: number[];
}
type Item = Record<string, string | number | null>;

export async function procflow(params: Params) {
  const { readTable } = await import("procflow/transforms");
  const { task, file, numbers } = params;
  const { key, number, names } = columnsOf(params);
  const types = Object.fromEntries(numbers.map((index) => [names[index] as string, "number" as const]));
  return job(params, async (use) => {
    if (task === "typed") await readTable(file, { types }).forEach(use);
    else if (task === "two-columns") await readTable(file, { select: [key, number] }).forEach(use);
    else if (task === "objects") await readTable(file).forEach(use);
    else for await (const item of readTable(file)) use(item);
  });
}

export async function udsv(params: Params) {
  const { readWithUdsv } = await import("./udsv.js");
  const form = params.task === "typed" ? "typedObjs" : "stringObjs";
  return job(params, (use) => readWithUdsv(params.file, form, use, params.numbers));
}

function columnsOf({ file, column, numbers }: Params) {
  const names = headerOf(file);
  return { names, key: names[column] as string, number: names[numbers.at(-1) as number] as string };
}

function job(params: Params, readItems: (use: (item: Item) => void) => Promise<void>) {
  const { key, number } = columnsOf(params);
  const { value } = params;
  return async () => {
    const tally = { all: 0, kept: 0, sum: 0, last: "" };
    let last: Item = {};
    await readItems((item) => {
      tally.all++;
      if (item[key] !== value) return;
      const field = item[number];
      tally.kept++;
      tally.sum += typeof field === "string" ? field.length : (field ?? 0);
      last = item;
    });
    tally.last = JSON.stringify(last, params.task === "two-columns" ? [key, number] : null);
    return tally;
  };
}
