import { createReadStream } from "node:fs";
import { finished } from "node:stream/promises";
import { type BaseParse, inferSchema, initParser, type Parser } from "udsv";

/** Streams a file through uDSV. With `stringArrs` the header is a row. `numbers` are the columns to type. */
export async function readWithUdsv<T>(
  file: string,
  form: "stringArrs" | "stringObjs" | "typedObjs",
  onRow: (row: T) => void,
  numbers: number[] = [],
): Promise<void> {
  const open = (text: string) => {
    const schema = inferSchema(text);
    for (const [index, column] of schema.cols.entries()) column.type = numbers.includes(index) ? "n" : "s";
    return initParser(Object.assign(schema, form === "stringArrs" && { skip: 0 }));
  };
  let parser: Parser | undefined;
  let heldCr = "";
  const stream = createReadStream(file, "utf8").on("data", (piece) => {
    // uDSV misreads the next row when a chunk ends between the CR and the LF after a quoted field.
    let text = heldCr + piece;
    heldCr = text.endsWith("\r") ? "\r" : "";
    if (heldCr) text = text.slice(0, -1);
    parser ??= open(text);
    parser.chunk(text, parser[form] as BaseParse<T>, onRow);
  });
  await finished(stream);
  parser?.end();
}
