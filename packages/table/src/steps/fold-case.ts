/** Folds by way of upper case, so that ß equals ss, and the two small sigmas equal each other. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return /[^\0-\x7f]/.test(lower) ? lower.toUpperCase().toLowerCase() : lower;
}
