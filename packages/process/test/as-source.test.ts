import { enumerate, paginate, pipe, retry } from "@procflow/iter";
import { flatten } from "@procflow/iter/operators";
import { expect, test } from "vitest";
import { $, ExitCodeError } from "../src/index.js";

const echo = (text) => $`echo ${text}`;

test.each([
  ["concat", () => echo("a").concat(echo("b"))],
  ["flatten of an array", () => enumerate([echo("a"), echo("b")]).flatten()],
  ["flatten of a Set", () => enumerate(new Set([echo("a"), echo("b")])).flatten()],
  ["flatten beside a promise", () => enumerate([Promise.resolve(echo("a").lines), echo("b")]).flatten()],
  ["flatten in a pipe", () => enumerate(pipe([echo("a"), echo("b")], flatten()))],
  ["flatten after map", () => enumerate(["a", "b"]).map(echo).flatten()],
  [
    "flatten after concat",
    () =>
      enumerate([echo("a")])
        .concat([echo("b")])
        .flatten(),
  ],
  ["catchError", () => $`sh -c 'echo a; exit 1'`.catchError(() => echo("b"))],
  ["switchMap", () => enumerate(["a\nb"]).switchMap(echo)],
  ["concurrentFlatMap", () => enumerate(["a\nb"]).concurrentFlatMap(echo)],
  ["retry", () => retry(() => echo("a\nb"))],
  ["paginate", () => paginate((cursor) => ({ items: echo(cursor ?? "a"), next: cursor ? null : "b" }))],
  ["writeToStdin", () => $`cat`.writeToStdin(echo("a\nb"))],
])("%s reads a command", async (_, build) => {
  expect(await build().run("cat").text()).toBe("a\nb\n");
});

test("takeUntil ends at a command's first output, not at its end", async () => {
  const stop = $`sh -c 'echo go; exec sleep 60'`;
  expect(await $`sleep 60`.takeUntil(stop).collect()).toEqual([]);
});

test("a command's failure comes through concat and flatten", async () => {
  await expect(echo("a").concat($`false`).text()).rejects.toThrow(ExitCodeError);
  await expect(enumerate([$`false`]).flatten().text()).rejects.toThrow(ExitCodeError);
});

test("commands that are only items are awaited", async () => {
  const success = { success: true, code: 0, signal: null };
  expect(await enumerate([$`true`]).concat([$`true`]).collect()).toEqual([success, success]);
  expect(
    await enumerate([1])
      .map(() => $`true`)
      .collect(),
  ).toEqual([success]);
});

test("any thenable that is async iterable is read", async () => {
  const both = () => ({
    // biome-ignore lint/suspicious/noThenProperty: the case under test
    then: (resolve) => resolve("awaited"),
    async *[Symbol.asyncIterator]() {
      yield 1;
    },
  });
  expect(await enumerate([both()]).flatten().flatMap(both).collect()).toEqual([1]);
});
