/** Without a limit, input that has no line breaks would fill the memory. */
export const MAX_LINE_BYTES = 64 * 1024 * 1024;

export function lineTooLong(
  number: number,
  advice = "Check the input's line endings, or read it in chunks.",
): Error {
  return new RangeError(`Line ${number} is longer than 64 MiB. ${advice}`);
}
