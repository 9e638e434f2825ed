import { expectTypeOf, test } from "vitest";
import { enumerate, Process, type ProcessEnumerable, type ProcessStatus, read, run } from "../src/index.js";

test("bytes and lines can be fed to a command, and nothing else", () => {
  expectTypeOf(read("a").run("cat")).toEqualTypeOf<ProcessEnumerable>();
  expectTypeOf(run("ls").lines.run({ cwd: "/" }, "head", "-n", 1)).toEqualTypeOf<ProcessEnumerable>();
  expectTypeOf(enumerate([["a"]]).run("cat").status).toEqualTypeOf<Promise<ProcessStatus>>();
  // @ts-expect-error: numbers are neither
  enumerate([1]).run("cat");
  run(..."ls -l".split(" "));
  // @ts-expect-error: options go first
  run("ls", { cwd: "/" });
});

test("fnError knows the result of fnStderr", () => {
  run(
    {
      fnStderr: (stderr) => stderr.lines.collect(),
      fnError: (_, lines) => expectTypeOf(lines).toEqualTypeOf<string[] | undefined>(),
    },
    "ls",
  );
});

test("run and Process name their streams differently", () => {
  new Process({ stdin: "piped", stderr: "null" }, "cat").stdin.write("line");
  // @ts-expect-error: only for run
  new Process({ stderr: "merge" }, "cat");
  // @ts-expect-error: only for Process
  run({ stdin: "piped" }, "cat");
});
