/** The index of a name, or -1. A name that differs only in its Unicode normal form is the same name. */
export function indexOfName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  if (exact >= 0) return exact;
  const normal = name.normalize();
  return names.findIndex((each) => each.normalize() === normal);
}

/** The keys, with each that `wanted` spells in another normal form spelt as it is there. */
export function respell(keys: readonly string[], wanted: readonly string[]): readonly string[] {
  // Text in ASCII has one form.
  const spellings = new Map(
    wanted.filter((name) => /[^\0-\x7f]/.test(name)).map((name) => [name.normalize(), name]),
  );
  if (spellings.size === 0) return keys;
  const [present, asked] = [new Set(keys), new Set(wanted)];
  return keys.map((key) => {
    const spelling = asked.has(key) ? key : (spellings.get(key.normalize()) ?? key);
    if (present.has(spelling)) return key;
    present.add(spelling);
    return spelling;
  });
}
