import { onExit } from "@procflow/iter/files";
import type { LocalFile } from "@procflow/table/internal/node";
import { isTerminal, STDERR } from "../io/descriptors.js";
import { setStatus } from "./stderr.js";

const QUIET_MS = 1000;
const REDRAW_MS = 200;

/**
 * After a second, keeps a line of progress on a terminal's stderr. Returns the function that ends it.
 * With `erasesOnSignal` it listens for signals, in order to erase the line.
 */
export function showProgress(current: () => LocalFile | undefined, erasesOnSignal: boolean): () => void {
  let stopped = false;
  let cancelCleanup: (() => void) | undefined;
  const draw = () => {
    const file = current();
    const line = file ? describeProgress(file.bytesRead, file.size(), process.uptime() - file.startedAt) : "";
    // A line that wraps could not be erased.
    setStatus(line.slice(0, (process.stderr.columns || 80) - 1));
    timer = setTimeout(draw, REDRAW_MS).unref();
  };
  let timer = setTimeout(async () => {
    if (!(await isTerminal(STDERR)) || stopped) return;
    if (erasesOnSignal) cancelCleanup = onExit(() => setStatus(""));
    draw();
  }, QUIET_MS).unref();

  return () => {
    stopped = true;
    clearTimeout(timer);
    cancelCleanup?.();
    setStatus("");
  };
}

/** Such as `1.2 GB of 2.0 GB  60%  410.5 MB/s  0:02 left`. Without a total, only the bytes and the rate. */
export function describeProgress(bytes: number, total: number | undefined, seconds: number): string {
  const rate = `${inUnits(bytes / seconds)}/s`;
  if (!total || bytes === 0 || bytes > total) return `${inUnits(bytes)}  ${rate}`;
  const left = Math.ceil(((total - bytes) / bytes) * seconds);
  const clock = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  return `${inUnits(bytes)} of ${inUnits(total)}  ${Math.floor((bytes / total) * 100)}%  ${rate}  ${clock} left`;
}

function inUnits(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}
