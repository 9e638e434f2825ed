import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

type Item = Record<string, string>;

export async function procflow({ file }: { file: string }) {
  const { read } = await import("@procflow/iter");
  const { fromJsonToRows } = await import("@procflow/transforms");
  return job((use) => read(file).transform(fromJsonToRows<Item>()).forEach(use));
}

// With the `line` event, which Node's manual gives as faster than `for await`.
export function readline({ file }: { file: string }) {
  return job((use) => {
    const lines = createInterface({ input: createReadStream(file), crlfDelay: Number.POSITIVE_INFINITY });
    return once(
      lines.on("line", (line) => use(JSON.parse(line))),
      "close",
    );
  });
}

function job(readValues: (use: (value: Item) => void) => Promise<unknown>) {
  return async () => {
    const tally = { values: 0, characters: 0 };
    let key: string | undefined;
    await readValues((value) => {
      tally.values++;
      key ??= Object.keys(value)[2] as string;
      tally.characters += (value[key] as string).length;
    });
    return tally;
  };
}
