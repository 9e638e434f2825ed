import type { Transformer } from "@procflow/iter/engine";
import type { Format } from "../formats/text-formats.js";
import { decodeTable } from "../read/drivers.js";
import { openConversion } from "./converter.js";
import { type ConvertArguments, planConversion } from "./options.js";

/**
 * Converts bytes of one format to another, without making strings of the values. It fails with a `ParseError`
 * or a `WriteError` after the rows before the fault, and throws a TypeError for a bad option.
 */
export function convert(
  from: Format,
  to: Format,
  options: ConvertArguments = {},
): Transformer<Uint8Array, Uint8Array> {
  const plan = planConversion(from, to, options, true);
  return decodeTable(plan.read, (pass) => {
    const converter = openConversion(to, plan, options, pass);
    return {
      write: (chunk) => copies(converter.write(chunk)),
      end: () => copies(converter.end()),
      close: () => converter.close(),
    };
  });
}

function* copies(views: Iterable<Uint8Array>): Generator<Uint8Array[]> {
  for (const bytes of views) yield [bytes.slice()];
}
