import { jsonParse } from "@procflow/iter";
import { expect, test } from "vitest";
import { $, ExitCodeError, run } from "../src/index.js";
import { failureOf, sh, startProgram } from "./children.js";

test.each([
  ["main\n", "main"],
  ["main\r\n", "main"],
  [" a \n\nb\n\n", " a \n\nb\n"],
  ["main", "main"],
  ["", ""],
])("line() of %j is %j", async (printed, expected) => {
  expect(await $`printf %s ${printed}`.line()).toBe(expected);
});

test("line() and json() wait for the exit, and throw its error", async () => {
  const late = () => run(...sh("echo 1; exec >&-; sleep 0.3; exit 128"));
  const errors = await Promise.all([late().line(), late().json(), run("false").json()].map(failureOf));
  for (const error of errors) expect(error).toBeInstanceOf(ExitCodeError);
});

test("json() parses the output, or names the command that printed something else", async () => {
  expect(await $`echo '{"a":[1]}'`.pipe`cat`.json()).toEqual({ a: [1] });
  const query = () => $`printf '\033[1mhello'`;
  const error = await failureOf(query().json());
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error.stack).toMatch(/output of printf .* is not JSON.*\n\s+at query /);
  expect(error.message).not.toContain("\x1b");
  await expect($`true`.json()).rejects.toThrow("printed nothing");
  await expect($`seq 2`.json()).rejects.toThrow(".lines.transform(jsonParse)");
  expect(await $`seq 2`.lines.transform(jsonParse).collect()).toEqual([1, 2]);
});

test('stderr: "capture" prints nothing, and keeps stderr for the result and the error', async () => {
  const { stdout, stderr } = await startProgram(`
    const quiet = $({ stderr: "capture" });
    const script = "seq 20000 >&2; exit 1";
    const errors = [quiet\`sh -c \${script}\`, quiet\`sh -c \${script}\`.text()].map((end) => end.catch((error) => error));
    for (const error of await Promise.all(errors)) console.log(error.stderr.length, error.message.endsWith("20000"));
    console.log((await quiet\`sh -c \${script}\`.result()).stderr.split("\\n").length);`).done;
  expect([stdout, stderr]).toEqual(["8192 true\n8192 true\n20001\n", ""]);
});
