import { Enumerable } from "@procflow/iter";
import { withOrigin } from "./errors/failure.js";
import { renderCommand, showControls } from "./errors/render.js";
import type { Execution } from "./execution.js";
import type { Invocation } from "./invocation.js";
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

/** Parses what a command has printed. The error names the command and the line of its call. */
export function parseOutput(text: string, { command, origin }: Invocation): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const fault = text.trim() === "" ? "It printed nothing." : showControls((cause as Error).message);
    const advice = /after JSON/.test(fault)
      ? "\nFor one value on each line, use .lines.transform(jsonParse)."
      : "";
    const message = `The output of ${renderCommand(command)} is not JSON. ${fault}${advice}`;
    throw withOrigin(new SyntaxError(message, { cause }), origin);
  }
}
