import { platform } from "#platform";

/** The length of a regular file. Undefined for anything else, for a missing file, and in a browser. */
export function sizeOfFile(path: string | URL): number | undefined {
  return platform.sizeOfFile(path);
}
