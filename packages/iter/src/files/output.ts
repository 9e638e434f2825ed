import type { Stats } from "node:fs";
import { whileAppending } from "./appending.js";
import { builtin } from "./builtins.js";
import { codeOf, type FileName, nameFile, resolveName, signalsDelivered } from "./descriptor.js";
import { DirectOutput, type Output } from "./direct-output.js";
import { onExit } from "./on-exit.js";

export interface OutputOptions {
  /** Adds to the end of the file. */
  append?: boolean;
  /** Works on a temporary file that takes the file's place on `commit`. The default, unless appending. */
  atomic?: boolean;
}

/**
 * Opens a path or takes a descriptor (1 is stdout). A regular file is replaced only on `commit`, keeping its
 * mode and following symlinks; anything else is written directly. Errors are the system's, with the path.
 */
export function openOutput(file: FileName, { append = false, atomic = !append }: OutputOptions = {}): Output {
  const fs = builtin("node:fs");
  const name = resolveName(file);
  if (typeof name === "number") return new DirectOutput(name, name);
  // /dev/fd/3 may lead to a regular file, but whoever opened it would not see a replacement.
  const descriptor = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(name)?.[1];
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (stats?.isFIFO()) return new DirectOutput(name);
  if (descriptor) return new DirectOutput(Number(descriptor), Number(descriptor));
  if (atomic && (stats ? stats.isFile() : !/[\\/]$/.test(name))) return replaceFile(name, stats, append);
  const fd = fs.openSync(name, append ? "a" : "w");
  const output = new DirectOutput(name, fd);
  return append ? whileAppending(fs.fstatSync(fd), output) : output;
}

function replaceFile(name: string, old: Stats | undefined, append: boolean): Output {
  const fs = builtin("node:fs");
  const { dirname, join } = builtin("node:path");
  // A rename would get round the file's own write protection.
  if (old) fs.accessSync(name, fs.constants.W_OK);
  let cancelCleanup = () => {};
  let temporary: string | undefined;
  let output: DirectOutput | undefined;
  const remove = () => {
    try {
      if (temporary) fs.unlinkSync(temporary);
    } catch {
      // It is gone already, or out of reach; the failure that led here is the one to report.
    }
    temporary = undefined;
  };
  const discard = async () => {
    remove();
    await output?.discard();
    // A signal that is caught but not yet delivered would be lost with the last listener.
    await signalsDelivered();
    cancelCleanup();
  };

  try {
    const target = followLinks(name);
    const path = join(dirname(target), `.procflow-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    cancelCleanup = onExit(remove);
    const fd = fs.openSync(path, "ax", old ? 0o600 : 0o666);
    const direct = new DirectOutput(name, fd);
    [temporary, output] = [path, direct];
    if (old && append) fs.copyFileSync(target, path);
    if (old) copyPermissions(old, fd);
    const commit = async () => {
      try {
        await direct.commit();
        fs.renameSync(path, target);
        temporary = undefined;
      } catch (error) {
        throw nameFile(error, name);
      } finally {
        await discard();
      }
    };
    return { write: (bytes) => direct.write(bytes), commit, discard };
  } catch (error) {
    void discard();
    const advice = ". Replacing a file safely needs write access to its folder";
    throw nameFile(error, name, old && codeOf(error) === "EACCES" ? advice : "");
  }
}

/** The real path of the file, also when it is the missing end of a symlink. */
function followLinks(name: string): string {
  const fs = builtin("node:fs");
  const { basename, dirname, isAbsolute, join, sep } = builtin("node:path");
  const folder = fs.realpathSync.native(dirname(name));
  const path = join(folder, basename(name));
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const link = fs.readlinkSync(path);
  // Not `join`, which would cancel ".." against a folder that may itself be a link.
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

function copyPermissions(old: Stats, fd: number): void {
  const fs = builtin("node:fs");
  const steps = [
    () => fs.fchownSync(fd, -1, old.gid),
    () => fs.fchownSync(fd, old.uid, -1),
    () => fs.fchmodSync(fd, old.mode & 0o7777),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Only root may give a file away, and some file systems have neither owners nor modes.
    }
  }
}
