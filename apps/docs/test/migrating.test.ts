import { readFileSync } from "node:fs";
import { join } from "node:path";
import { enumerate, toBytes } from "procflow";
import { expect, test } from "vitest";
import { site } from "./code-blocks.js";

const page = readFileSync(join(site, "migrating.md"), "utf8");
const table = page.split("## Helpers")[1].split("\n## ")[0];
/** The code in the right column, by the first code in the left. */
const replacements = new Map(
  [...table.matchAll(/^\| `(.+?)`.*? \| (.+) \|$/gm)].map(([, absent, cell]) => [
    absent,
    [...cell.matchAll(/`(.+?)`/g)].map(([, code]) => code),
  ]),
);

const AsyncFunction = (async () => {}).constructor;
const bytes = (...texts) => texts.map((text) => new TextEncoder().encode(text));

const checks = {
  "concat(chunks)": async (run) => expect(String(await run({ chunks: bytes("a", "é") }))).toBe("aé"),
  "concatLines(chunks)": async (run) =>
    expect(String(await run({ chunks: bytes("a", "", "é") }))).toBe("a\n\né\n"),
  ".transform(buffer(size))": async (run) => {
    const joined = await run({ source: bytes(..."x".repeat(65)) });
    expect(await joined.map(String).collect()).toEqual(["x".repeat(64), "x"]);
  },
  "shuffle(items)": async (run) => {
    const items = Array.from({ length: 100 }, (_, index) => index);
    const shuffled = await run({ items });
    expect(shuffled).not.toEqual(items);
    expect(shuffled.toSorted((a, b) => a - b)).toEqual(items);
  },
  "isString(value)": async (run) =>
    expect([await run({ value: "" }), await run({ value: 1 })]).toEqual([true, false]),
  ".transform(toBufferSource)": async (run) =>
    expect(await (await run({ source: ["a", ["b"], ...bytes("c")] })).text()).toBe("a\nb\nc"),
  ".transform(transformerFromTransformStream(stream))": async (run) => {
    const stream = new TransformStream({ transform: (item, output) => output.enqueue(item * 2) });
    expect(await (await run({ source: [1, 2], stream })).collect()).toEqual([2, 4]);
  },
  "writeAll(bytes, file)": async (run) => {
    const file = openFile();
    for (const chunk of bytes("a", "b")) await run({ bytes: chunk, file });
    expect(file).toMatchObject({ text: "ab", isClosed: false });
  },
  ".writeBytesTo(file)": async (run) => {
    const file = openFile();
    await run({ source: bytes("a", "b"), file });
    expect(file).toMatchObject({ text: "ab", isClosed: true });
  },
  ".transform(debug)": async (run) => {
    const logged = [];
    const items = await run({ source: ["a", "b"], console: { error: (...args) => logged.push(args) } });
    expect([await items.collect(), logged]).toEqual([
      ["a", "b"],
      [["a"], ["b"]],
    ]);
  },
  SECONDS: async (run) => {
    const seconds = [1, 60, 60 * 60, 24 * 60 * 60, 7 * 24 * 60 * 60];
    for (const [index, count] of seconds.entries()) expect(await run({}, index)).toBe(count * 1000);
  },
};

test("every absent helper has a check", () => expect([...replacements.keys()]).toEqual(Object.keys(checks)));

test.each(Object.entries(checks))("the replacement for %s works", (absent, check) =>
  check((given, index = 0) => {
    const code = replacements.get(absent)[index];
    const scope = { enumerate, toBytes, ...given };
    const body = `return ${code.startsWith(".") ? "enumerate(source)" : ""}${code}`;
    return AsyncFunction(...Object.keys(scope), body)(...Object.values(scope));
  }),
);

/** Stands in for a `Deno.FsFile`. */
function openFile() {
  const file = {
    text: "",
    isClosed: false,
    writable: new WritableStream({
      write(chunk) {
        file.text += new TextDecoder().decode(chunk);
      },
      close() {
        file.isClosed = true;
      },
    }),
  };
  return file;
}
