/**
 * As `{ ...base, ...changes }`, for what is made anew in each pass. V8 gives an object that starts with a spread and
 * then gains a key a hidden class of its own each time, so all the code that reads it misses its caches.
 */
export function amend<Base extends object, const Changes extends object>(
  base: Base,
  changes: Changes,
): Omit<Base, keyof Changes> & Changes {
  return Object.assign({}, base, changes);
}
