import { files, platform } from "#platform";
import { badArgument, checkFlag, checkOptions, isPath } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import { FileTarget } from "../targets/file-target.js";
import { isNodeWritable, NodeTarget, type NodeWritable } from "../targets/node-target.js";
import type { Target, TargetEvents } from "../targets/target.js";
import { webTarget } from "../targets/web-target.js";
import { type Writable, writableTarget } from "../targets/writable.js";
import { writeAll } from "../targets/writer.js";
import { type LinesOrBytes, toBytes } from "../text/to-bytes.js";

/** Where `writeTo` can write items as they are. */
export type Destination<T> = WritableStream<T> | Writable<T> | NodeWritable;

/** Options of `writeTo`. */
export interface WriteToOptions {
  /** Leaves a stream or `Writable` open, also after an error. */
  noclose?: boolean;
  /** Adds to the end of the file. A `read` of the same file that starts meanwhile stops at the length it found. */
  append?: boolean;
  /**
   * Changes the file only on success. The default, unless appending, where `true` works on a copy. With `false`
   * the file is written in place, which keeps its hard links and ACLs, and needs no write access to its folder.
   */
  atomic?: boolean;
}

/**
 * Writes to a file (strings as lines), or hands the items to a stream or `Writable` and closes it.
 * On an error it rejects, an old file stays whole, and a stream is aborted. `process.stdout` and
 * `process.stderr` stay open.
 *
 * A regular file is replaced by a temporary file from the same folder, which is synced to disk first. The
 * temporary file is removed on an error, on exit, and on SIGINT, SIGTERM or SIGHUP. The file keeps its mode,
 * and a symlink is followed. A file that cannot be renamed over, such as a bind mount, is copied into at the
 * end. Devices, FIFOs, `/dev/stdout` and symlinks to them are written directly.
 *
 * Node cannot copy ACLs or extended attributes, so a replaced file loses them. On Linux its group then gets the
 * rights of the ACL's mask, which can be more than it had. Pass `atomic: false` for such a file.
 */
export function writeTo(path: string | URL, options?: WriteToOptions): Terminal<LinesOrBytes, void>;
export function writeTo<T>(target: Destination<T>, options?: WriteToOptions): Terminal<T, void>;
export function writeTo(
  target: string | URL | Destination<unknown>,
  options: WriteToOptions = {},
): Terminal<LinesOrBytes, void> {
  checkOptions("writeTo", options, ["noclose", "append", "atomic"]);
  for (const [name, value] of Object.entries(options)) checkFlag(`writeTo: ${name}`, value);
  if (isPath(target))
    return (source) =>
      writeAll(toBytes(source), (events) => new FileTarget(files.openOutput(target, options), events));
  const open = opener(target, options.noclose ?? false);
  return (source) => writeAll(source, open);
}

/** Writes to stdout, strings as lines, and leaves it open. Ends quietly when the reader has gone. */
export function toStdout(): Terminal<LinesOrBytes, void> {
  return async (source) => {
    let stdoutFailure: unknown;
    const open = (events: TargetEvents) => {
      const fail = (error: unknown) => {
        stdoutFailure = error;
        events.fail(error);
      };
      return new NodeTarget(platform.stdout(), true, { fail, end: () => events.end() });
    };
    await writeAll(toBytes(source), open).catch((error) => {
      // The same codes from the source, such as a download that broke off, are real errors.
      if (error !== stdoutFailure || !["EPIPE", "ECONNRESET", "EOF"].includes(error?.code)) throw error;
    });
  };
}

function opener<T>(target: Destination<T>, noclose: boolean): (events: TargetEvents) => Target<T> {
  const candidate = Object(target) as Partial<WritableStream<T> & Writable<T>>;
  if (candidate.getWriter) return (events) => webTarget(target as WritableStream<T>, noclose, events);
  if (isNodeWritable(candidate))
    return (events) => new NodeTarget(candidate, noclose || platform.isStandardStream(target), events);
  if (typeof candidate.write === "function" && typeof candidate.close === "function")
    return (events) => writableTarget(target as Writable<T>, noclose, events);
  throw badArgument("writeTo: the target", "a path, a file: URL, a writable stream or a Writable", target);
}
