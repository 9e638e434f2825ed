import { COMPRESSIONS, type Compression } from "../compression/compressions.js";
import { FOREIGN_KINDS } from "./foreign.js";
import { splitName, withExtension } from "./names.js";
import type { NamedFormat } from "./text-formats.js";

/** How to write one output. */
export interface OutputChoice<F> {
  /** Undefined if neither the options nor the name show one. */
  format: F | undefined;
  /** Whether JSON is one array, and not a value on each line. */
  array: boolean;
  /** It has a `packInto`. */
  compression: Compression | undefined;
}

/**
 * Decides the format, the layout and the compression of an output from its name and the options.
 * Throws a TypeError with the code `unwritable-format` if the name promises what cannot be written.
 */
export function chooseOutput<F extends NamedFormat>(
  name: string | undefined,
  options: { format?: string | undefined; array?: boolean | undefined },
  formats: readonly F[],
): OutputChoice<F> {
  const { extension, compression } = splitName(name);
  const named = withExtension(extension, formats);
  const foreign = named ? undefined : FOREIGN_KINDS.find((kind) => kind.extensions.includes(extension));
  const packers = COMPRESSIONS.filter(({ packInto }) => packInto);
  if (compression && !compression.packInto)
    throw unwritable(name, compression.what, `To compress the output, end its name in ${list(packers)}.`);
  if (foreign?.isContainer)
    throw unwritable(name, foreign.what, `To compress the output, end its name in ${list(packers)}.`);
  if (foreign && options.format === undefined)
    throw unwritable(name, foreign.what, `End the name in ${list(formats)}.`);

  const format = options.format === undefined ? named : formats.find((each) => each.name === options.format);
  if (!format && options.format !== undefined)
    throw unwritable(name, `the format ${options.format}`, `End the name in ${list(formats)}.`);
  const isJson = format === undefined || format.extensions.includes("json");
  return { format, array: options.array ?? (isJson && extension === "json"), compression };
}

function unwritable(name: string | undefined, what: string, advice: string): TypeError {
  const message = `Cannot write ${name === undefined ? what : `${JSON.stringify(name)} as ${what}`}. ${advice}`;
  return Object.assign(new TypeError(message), { code: "unwritable-format" });
}

function list(formats: readonly NamedFormat[]): string {
  const extensions = formats.map(({ extensions }) => `.${extensions[0]}`);
  return extensions.join(", ").replace(/, (?=[^,]*$)/, " or ");
}
