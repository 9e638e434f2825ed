import { openOutput } from "@procflow/iter/files";
import { compressed, FORMATS, Sink, type TableFormat } from "@procflow/table/internal";
import { chooseOutput, type OutputChoice } from "@procflow/transforms/internal";
import type { Flags } from "../flags.js";
import { UsageError } from "../report/errors.js";
import { isTerminal, leadsToTerminal, STDOUT } from "./descriptors.js";

/** Opens the file of -o, which is replaced only on `commit`, or else stdout. `onFailure` hears of a failed write at once. */
export async function openSink(
  flags: Flags,
  mayStall: boolean,
  onFailure: () => void,
): Promise<{ sink: Sink; isTerminal: boolean }> {
  const path = flags.output === "-" ? undefined : flags.output;
  const { compression } = outputChoice(flags);
  const onTerminal = await (path === undefined ? isTerminal(STDOUT) : leadsToTerminal(path));
  const plain =
    path !== undefined && mayStall
      ? await (await import("./nameless-output.js")).namelessOutput(path)
      : openOutput(path ?? STDOUT);
  const output = onTerminal
    ? (await import("./terminal-output.js")).forTerminal(plain)
    : await compressed(plain, compression, path);
  return { sink: new Sink(output, onFailure), isTerminal: onTerminal && path === undefined };
}

/** What --to and the name of -o ask for. Throws a `UsageError` for a name that promises what cannot be written. */
export function outputChoice({ output, to }: Flags): OutputChoice<TableFormat> {
  try {
    return chooseOutput(output, { format: to }, FORMATS);
  } catch (error) {
    throw error instanceof TypeError ? new UsageError(error.message) : error;
  }
}
