// The first import of a package. This file imports nothing itself, so that nothing is loaded beforehand.

export function load({ specifier, entry }: { specifier: string; entry: string }) {
  return async () => typeof (await import(specifier))[entry];
}
