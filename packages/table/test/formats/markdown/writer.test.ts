import { readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { writeTable } from "../../../src/index.js";
import { formatFiles, seededIntegers } from "../../support/format-files.js";

const { path, file, textOf } = formatFiles();

test("a table has a header, a rule and a line for each row", async () => {
  const csv = file("csv", 'first_name,total\n"a|b\nc",1.5\nshort\n');
  expect(await textOf(csv, "md", { types: { total: "number" } })).toBe(
    "| first_name | total |\n| --- | ---: |\n| a\\|b<br>c | 1.5 |\n| short |  |\n",
  );
  expect(await textOf(file("csv", "1,2\n"), "md", { header: false })).toBe(
    "| column_1 | column_2 |\n| --- | --- |\n| 1 | 2 |\n",
  );
});

test("a Markdown parser finds every value as plain text", async () => {
  const random = seededIntegers(3);
  const parts = [..."|\\`*_~[]()<>!#$& \té", "\n", "ab", "&amp;", "<b>", "&#65;", "[a](b)", "**"];
  const value = () => Array.from({ length: random(7) }, () => parts[random(parts.length)]).join("");
  const items = Array.from({ length: 1500 }, () => ({ "*a*": value(), "|": value() }));
  const name = path("md");
  await writeTable(items, name);
  const cells = new MarkdownIt({ html: true })
    .parse(readFileSync(name, "utf8"), {})
    .filter(({ type }) => type === "inline")
    .map(({ children }) =>
      children
        .map(({ type, content }) => (type === "text" ? content : content === "<br>" ? "\n" : type))
        .join(""),
    );
  expect(cells).toEqual(["*a*", "|", ...items.flatMap(Object.values)]);
});

test("a value cannot drive a terminal", async () => {
  expect(await textOf(file("csv", "a,b\n\x1b[2J,\u202e\n"), "md")).toContain("| &#27;\\[2J | &#8238; |");
});
