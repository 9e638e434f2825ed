import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { $, run } from "../src/index.js";
import { splitTemplate } from "../src/script/template.js";

const words = (template, ...values) => splitTemplate(template, values);
const typed = (text) => splitTemplate(Object.assign([text], { raw: [text] }), []);

test.each([
  ["  a \t b\n  c ", ["a", "b", "c"]],
  [`a "b c" 'd "e"' f"g h"i "" ''`, ["a", "b c", 'd "e"', "fg hi", "", ""]],
  [`'a | b > c; *' "$HOME &"`, ["a | b > c; *", "$HOME &"]],
  [String.raw`grep '\d+\.' "\w\"" \; a\ b \*`, ["grep", String.raw`\d+\.`, '\\w"', ";", "a b", "*"]],
  [
    String.raw`.\bin\tool C:\users\new C:\\x 'C:\'`,
    [String.raw`.\bin\tool`, String.raw`C:\users\new`, "C:\\x", "C:\\"],
  ],
  ["a \\\n  b", ["a", "b"]],
  [String.raw`caf\u00e9 \u{1F600} é😀`, ["café", "😀", "é😀"]],
  ["HEAD~2 ~ a$ $ ? #1 [x] (y)", ["HEAD~2", "~", "a$", "$", "?", "#1", "[x]", "(y)"]],
])("the text %j", (text, expected) => {
  expect(typed(text)).toEqual(expected);
});

test("JavaScript's own escapes give the character", () => {
  expect(words`\` '\${x}'`).toEqual(["`", ["$", "{x}"].join("")]);
});

test("a value is one argument and an array several, and both join the text that they touch", () => {
  expect(words`a ${"b c"} --d=${1}${"x"}.y "${"e f"} g" ${""} ${[]} ${pathToFileURL("/h i")}`).toEqual([
    "a",
    "b c",
    "--d=1x.y",
    "e f g",
    "",
    "/h i",
  ]);
  expect(words`${["a", "b c"]} -${["d", "e"]}- f${[]}g`).toEqual(["a", "b c", "-d", "e-", "fg"]);
});

test("no value is ever split or interpreted", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab \n\t'\"\\`$|&;<>*~é") });
  const property = fc.property(text, fc.array(text), (one, many) => {
    expect(words`x ${one} "${one}" '${one}' ${many}`).toEqual(["x", one, one, one, ...many]);
  });
  fc.assert(property, { seed: 13 });
});

test.each([
  ["a | b", "|", ".pipe`b`"],
  ["a || b", "||", "one command after"],
  ["a && b", "&&", "one command after"],
  ["a; b", ";", "one command after"],
  ["a >b", ">", '.writeTo("file")'],
  ["a2>b", ">", '.writeTo("file")'],
  ["a >> b", ">>", "append: true"],
  ["a 2>&1", "2>&1", '"merge"'],
  ["a 2>/dev/null", "2>", '"ignore"'],
  ["a < b", "<", ".writeToStdin(read("],
  ["a &", "&", "detached"],
  ["rm x*.js", "*", "array"],
  ["cd $HOME/x", "$HOME", "process.env.HOME"],
  ["a $(b)", "$(", ".text()"],
  ["mkdir ~/x", "~", "homedir"],
])("%j is refused, with what to write instead", (text, operator, advice) => {
  expect(() => typed(text)).toThrow(`${operator} needs a shell`);
  expect(() => typed(text)).toThrow(advice);
});

test.each([
  [() => $`a ${undefined}`, /Value 1 .*undefined.*use \[\]/],
  [() => $`a ${"b"} ${["c", null]}`, /Item 2 of value 2 .*null/],
  [() => $`a ${false}`, /Value 1 .*false/],
  [() => $`a ${Promise.resolve("b")}`, /Await it first/],
  [() => $`a ${"b\0"}`, /Argument 1.*NUL/],
  [() => $`a "b`, /quote " .*never closed/],
  [() => $` `, /command must be/],
  [() => $("ls -l"), /takes a template/],
  [() => $({ cwd: "/" }, "ls"), /takes a template/],
  [() => $({ shell: true }), /Unknown option "shell"/],
  [() => run`ls`, /use \$`/],
])("%s throws at the call", (call, message) => {
  expect(call).toThrow(message);
});

test("$1 is not taken for a variable of the environment", () => {
  expect(() => typed("echo $1")).toThrow(/^\$1 needs a shell.*process\.argv/);
  expect(() => typed("echo $A1")).toThrow("process.env.A1");
});
