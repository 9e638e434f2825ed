import { COMPRESSIONS, type Compression } from "../compression/compressions.js";
import { type Format, type NamedFormat, TEXT_FORMATS } from "./text-formats.js";

/** The one of `formats` that a file's name shows. An extension such as `.gz` may follow the format's own. */
export function formatOfNameIn<F extends NamedFormat>(
  name: string | undefined,
  formats: readonly F[],
): F | undefined {
  const { extension, compression } = splitName(name);
  // The entry inside an archive has a name of its own, which gives the format.
  return compression?.isArchive ? undefined : withExtension(extension, formats);
}

/** The format that a file's name shows, if any. */
export function formatOfName(name = ""): Format | undefined {
  return formatOfNameIn(name, TEXT_FORMATS)?.name;
}

/** The compression that ends a name, if any, and the extension before it. */
export function splitName(name = ""): { extension: string; compression: Compression | undefined } {
  const [, ...extensions] = name
    .slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1)
    .toLowerCase()
    .split(".");
  const compression = withExtension(extensions.at(-1), COMPRESSIONS);
  return { extension: extensions.at(compression ? -2 : -1) ?? "", compression };
}

export function withExtension<F extends NamedFormat>(
  extension: string | undefined,
  formats: readonly F[],
): F | undefined {
  return formats.find(({ extensions }) => extensions.includes(extension as string));
}
