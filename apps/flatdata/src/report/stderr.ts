import { visible } from "./visible.js";

const ERASE_REST = "\x1b[K";
let hasStatus = false;
let showsStatus = true;

/** Writes one line on stderr, in place of any status. The message may quote the input. */
export function say(message: string): void {
  setStatus("");
  writeStandard(process.stderr, `flatdata: ${visible(message)}\n`);
}

/** Shows a line on a terminal's stderr that the next one overwrites. An empty one erases it. */
export function setStatus(line: string): void {
  if (!showsStatus) return;
  if (line !== "" || hasStatus) writeStandard(process.stderr, `\r${line}${ERASE_REST}`);
  hasStatus = line !== "";
}

/** Erases the status for good, as it would land among the lines that are about to go to the terminal. */
export function endStatus(): void {
  setStatus("");
  showsStatus = false;
}

/** Writes a message. If its reader has gone there is nobody left to tell, so that is no failure. */
export function writeStandard(stream: NodeJS.WriteStream, text: string): void {
  if (stream.listenerCount("error") === 0) stream.on("error", () => {});
  stream.write(text);
}
