// The first import of a package. This file imports nothing itself, so that nothing is loaded beforehand.

export function load({ specifier, entry }) {
  return async () => typeof (await import(specifier))[entry];
}
