import { Enumerable } from "@procflow/iter";
import type { Execution } from "./execution.js";
import { type ProcessResult, withTimedOut } from "./outcome.js";

/** Reads a command to its end. Bytes that are not UTF-8 become U+FFFD, as they must not cost the status. */
export async function collectResult(execution: Execution): Promise<ProcessResult> {
  // Otherwise the read below fails, and the first reader must still get the command's error.
  if (execution.stdout.state === "unread") execution.forResult = true;
  let stdout = "";
  if (execution.absence) await execution.verdict();
  else stdout = Buffer.concat(await new Enumerable(execution.stdout.source).collect()).toString();
  const status = await execution.status();
  return withTimedOut({ ...status, stdout, stderr: execution.stderr.text() }, status.timedOut);
}
