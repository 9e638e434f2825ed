import { getSystemErrorMap } from "node:util";

/** Why the system refused, as in "permission denied (EACCES)". Undefined for any other error. */
export function systemReason(error: unknown): string | undefined {
  const { errno, code } = error as NodeJS.ErrnoException;
  return errno === undefined ? undefined : `${getSystemErrorMap().get(errno)?.[1] ?? "it failed"} (${code})`;
}
