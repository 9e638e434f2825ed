import { expectTypeOf, test } from "vitest";
import {
  $,
  type Cmd,
  type ErrorHandler,
  enumerate,
  Process,
  type ProcessEnumerable,
  type ProcessPromise,
  type ProcessStatus,
  read,
  run,
  type StderrHandler,
} from "../src/index.js";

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

test("$ is a promise of the status and a stream, and run is only a stream", async () => {
  expectTypeOf(await $({ cwd: "/" })`ls ${["-l", 1]}`).toEqualTypeOf<ProcessStatus>();
  expectTypeOf($`ls`).toExtend<Promise<ProcessStatus> & ProcessEnumerable>();
  expectTypeOf($`ls`.pipe`sort`.pipe($`uniq`).run("cat").writeToStdin("")).toEqualTypeOf<ProcessPromise>();
  expectTypeOf(await run("ls")).toEqualTypeOf<ProcessEnumerable>();
  // @ts-expect-error: no argument is an empty array
  $`ls ${undefined}`;
});

test("commands and handlers have names", () => {
  const command: Cmd = ["head", "-n", 1];
  const fnStderr: StderrHandler<string[]> = (stderr) => stderr.lines.collect();
  const fnError: ErrorHandler<string[]> = (_, lines) =>
    expectTypeOf(lines).toEqualTypeOf<string[] | undefined>();
  run({ fnStderr, fnError }, ...command);
});
