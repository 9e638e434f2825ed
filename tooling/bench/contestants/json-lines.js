import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

export async function procflow({ file }) {
  const { read } = await import("@procflow/iter");
  const { fromJsonToRows } = await import("@procflow/transforms");
  return job((use) => read(file).transform(fromJsonToRows()).forEach(use));
}

// With the `line` event, which Node's manual gives as faster than `for await`.
export function readline({ file }) {
  return job((use) => {
    const lines = createInterface({ input: createReadStream(file), crlfDelay: Number.POSITIVE_INFINITY });
    return once(
      lines.on("line", (line) => use(JSON.parse(line))),
      "close",
    );
  });
}

function job(readValues) {
  return async () => {
    const tally = { values: 0, characters: 0 };
    await readValues((value) => {
      tally.values++;
      tally.characters += value.c2.length + value.c7.length;
    });
    return tally;
  };
}
