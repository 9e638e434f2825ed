import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { ProcessError, run, SignalError, SpawnError } from "../src/index.js";
import { failureOf, scratchFolder, sh } from "./children.js";

const quiet = { fnStderr: async () => {} };

describe("a command that cannot start", () => {
  test.each([
    [{}, ["no-such-program"], "no-such-program was not found on PATH."],
    [{}, ["ls -l"], "pass each argument on its own."],
    [{}, ["@/absent"], "@/absent was not found."],
    [{ cwd: "@/absent" }, ["true"], "the cwd @/absent does not exist."],
    [{ cwd: "@/plain" }, ["true"], "the cwd @/plain is a file, not a directory."],
    [{}, ["@/plain"], "@/plain is not executable."],
    [{ cwd: "@" }, ["./plain"], "@/plain is not executable."],
    [{ env: { PATH: "@" } }, ["plain"], "@/plain is not executable."],
    [{}, ["@/folder"], "@/folder is a directory, not a program."],
    [{}, ["@/script"], "the interpreter of @/script was not found."],
    [{ stderr: "merge" }, ["no-such-program"], "not found on PATH."],
  ])("with %j, %j: %s", async (...row) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "plain"), "");
    writeFileSync(join(folder, "script"), "#!/no/such/interpreter\n", { mode: 0o755 });
    mkdirSync(join(folder, "folder"));
    const [options, words, reason] = JSON.parse(JSON.stringify(row).replaceAll("@", folder));
    const command = run(options, ...words);
    const error = await failureOf(command.text());
    expect(error).toBeInstanceOf(SpawnError);
    expect(error.message).toContain(reason);
    expect(error).toMatchObject({ command: words, stderr: "", code: expect.stringMatching(/^E/) });
    expect(await failureOf(command.status)).toBeInstanceOf(SpawnError);
    expect(command.pid).toBeUndefined();
  });

  test("because its arguments are too long says so briefly", async () => {
    const { message } = await failureOf(run("echo", "x".repeat(5e6)).text());
    expect(message).toMatch(/too long.*stdin/);
    expect(message.length).toBeLessThan(700);
  });
});

describe("a command that fails", () => {
  test("shows itself, its code, the end of stderr and its caller, and never the environment", async () => {
    const options = { ...quiet, env: { TOKEN: "hunter2" } };
    function deploySite(...command) {
      return run(options, ...command);
    }
    const error = await failureOf(deploySite(...sh("seq 30 >&2; exit 2")).text());
    expect(error).toBeInstanceOf(ProcessError);
    expect(error.message).toMatch(
      /^Command exited with code 2: sh -c 'seq 30 >&2; exit 2'\n {2}21\n.*\n {2}30$/s,
    );
    expect(error.stack).toMatch(/^ExitCodeError: Command.* {2}30\n\s+at deploySite .*errors\.test\.ts/s);
    const refused = await failureOf(deploySite("no-such-program").text());
    expect(inspect([error, refused], { depth: 9, showHidden: true })).not.toContain("hunter2");
  });

  test("cannot steer the terminal through its message", async () => {
    const script = sh("printf '\\033[31mred\\033]0;title\\007' >&2; exit 1");
    const error = await failureOf(run(quiet, ...script, "\x1b[2J").text());
    expect(error.message).toMatch(/'\\x1b\[2J'\n {2}red\\x1b]0;title\\x07$/);
    expect(error.stderr).toBe("\x1b[31mred\x1b]0;title\x07");
  });

  test.each(["SIGTERM", "SIGKILL", "SIGPIPE"])("by %s is never a success", async (signal) => {
    const command = run({ okCodes: [141, 143] }, ...sh(`kill -${signal.slice(3)} $$`));
    const error = await failureOf(command.text());
    expect(error).toBeInstanceOf(SignalError);
    expect([error.signal, error.message.includes(signal)]).toEqual([signal, true]);
    expect(await command.status).toEqual({ success: false, code: null, signal });
  });

  test("with one of okCodes has not failed", async () => {
    const exit = (code) => run({ okCodes: [1] }, ...sh(`exit ${code}`));
    expect([await exit(0).text(), await exit(1).text()]).toEqual(["", ""]);
    expect(await exit(1).status).toEqual({ success: true, code: 1, signal: null });
    expect((await failureOf(exit(2).text())).code).toBe(2);
  });
});

describe("arguments and options", () => {
  test.each(["tee", "merge"])("reach the child unchanged (stderr: %s)", async (stderr) => {
    const args = [
      "",
      " ",
      "a b",
      `"'`,
      "\\",
      "a\\",
      "$(echo x)",
      "`id`",
      "$HOME",
      "*",
      "~",
      "a\nb",
      "€😀",
      "; x",
    ];
    const printed = await run({ stderr }, "printf", "%s\\0", ...args).text();
    expect(printed.split("\0").slice(0, -1)).toEqual(args);
  });

  test("may be numbers and URLs", async () => {
    const words = [1.5, pathToFileURL("/a b"), new URL("https://example.com/a")];
    expect(await run("echo", ...words).text()).toBe("1.5 /a b https://example.com/a\n");
  });

  test("cwd is where it runs, and env is added to the parent's", async () => {
    const folder = realpathSync(scratchFolder());
    const options = { cwd: pathToFileURL(folder), env: { ADDED: "yes", HOME: undefined } };
    const lines = await run(
      options,
      ...sh('pwd -P; echo "$ADDED"; echo "$HOME"; echo "$PATH"'),
    ).lines.collect();
    expect(lines).toEqual([folder, "yes", "", process.env.PATH]);
  });

  test.each([
    [[], /command.*undefined/],
    [[""], /command.*""/],
    [["echo", undefined], /Argument 1.*undefined/],
    [["echo", ["a"]], /Argument 1.*Spread/],
    [["echo", { cwd: "/" }], /Options go first/],
    [["echo", "a\0"], /Argument 1.*NUL/],
    [[{ shell: true }, "true"], /Unknown option "shell"/],
    [[{ timeout: -1 }, "true"], /timeout.*-1/],
    [[{ timeout: 2 ** 31 }, "true"], /timeout.*2147483648/],
    [[{ stderr: "pipe" }, "true"], /stderr.*"merge".*"pipe"/],
    [[{ okCodes: 1 }, "true"], /okCodes.*array.*1/],
    [[{ env: { A: "secret\0" } }, "true"], /^(?!.*secret).*"A".*NUL/],
    [[{ ...quiet, stderr: "merge" }, "true"], /fnStderr.*"merge"/],
  ])("%j are refused at the call", (args, message) => {
    expect(() => run(...args)).toThrow(message);
  });
});

test.runIf(process.platform === "linux")("a failure to open /dev/stdin names the way out", async () => {
  const command = run({ ...quiet, env: { LC_ALL: "C" } }, "cat", "/dev/stdin").writeToStdin("a");
  expect((await failureOf(command.text())).message).toContain('Pass "-" for the file');
});
