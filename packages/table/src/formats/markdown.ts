import type { TableFormat } from "./format.js";

export const MARKDOWN: TableFormat = {
  name: "markdown",
  extensions: ["md", "markdown"],
  summary: "a Markdown table, for output only",
  needsNames: true,
  async write(shape) {
    const { MarkdownWriter } = await import("./markdown/writer.js");
    return new MarkdownWriter(shape);
  },
};
