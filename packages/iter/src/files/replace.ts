import fs, { type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, nameFile, signalsDelivered } from "./descriptor.js";
import { DirectOutput, type Output } from "./direct-output.js";
import { followLinks } from "./links.js";
import { onExit } from "./on-exit.js";

/** How a rename is refused for a file that can still be written: a mount point, or another's in a sticky folder. */
const CANNOT_RENAME = ["EBUSY", "EXDEV", "EPERM"];
const COPY_BYTES = 1024 * 1024;

/** Writes to a temporary file beside `name`, which takes the place of `old` on `commit`. */
export function replaceFile(name: string, old: Stats | undefined, append: boolean): Output {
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
      let advice = "";
      try {
        // Otherwise a power cut could leave neither the old content nor the new.
        if (old) await direct.sync();
        await direct.commit();
        // A Ctrl-C during the last items must still find the old file in place.
        await signalsDelivered();
        if (rename(path, target, old !== undefined)) temporary = undefined;
        else
          copyInto(path, target, () => {
            [temporary, advice] = [
              undefined,
              `. The file is incomplete, and all of its new content is in ${path}`,
            ];
          });
      } catch (error) {
        throw nameFile(error, name, advice);
      } finally {
        await discard();
      }
    };
    return { write: (bytes) => direct.write(bytes), commit, discard };
  } catch (error) {
    void discard();
    const advice = ". Replacing a file safely needs write access to its folder";
    throw nameFile(error, name, old && ["EACCES", "EROFS"].includes(codeOf(error) ?? "") ? advice : "");
  }
}

/** Returns false if the target exists, and can only be written in place. */
function rename(path: string, target: string, exists: boolean): boolean {
  try {
    fs.renameSync(path, target);
    return true;
  } catch (error) {
    if (exists && CANNOT_RENAME.includes(codeOf(error) ?? "")) return false;
    throw error;
  }
}

/**
 * Synchronous, so that no signal is acted on half way. Not `copyFileSync`, which changes the target's mode,
 * and removes it on a failure. `onDamage` is called if it fails when the old content is gone.
 */
function copyInto(path: string, target: string, onDamage: () => void): void {
  const buffer = new Uint8Array(COPY_BYTES);
  const from = fs.openSync(path, "r");
  let to: number | undefined;
  try {
    // Without O_CREAT, which a sticky folder may refuse for another's file.
    to = fs.openSync(target, fs.constants.O_WRONLY);
    fs.ftruncateSync(to);
    for (let count = fs.readSync(from, buffer); count > 0; count = fs.readSync(from, buffer))
      fs.writeFileSync(to, buffer.subarray(0, count));
    fs.fsyncSync(to);
  } catch (error) {
    if (to !== undefined) onDamage();
    throw error;
  } finally {
    fs.closeSync(from);
    if (to !== undefined) fs.closeSync(to);
  }
}

function copyPermissions(old: Stats, fd: number): void {
  attempt(() => fs.fchownSync(fd, -1, old.gid));
  attempt(() => fs.fchownSync(fd, old.uid, -1));
  // The rights of the old group must not go to another, which gets no more than everybody had.
  const denied = fs.fstatSync(fd).gid === old.gid ? 0 : 0o2000 | ((~old.mode & 0o7) << 3);
  attempt(() => fs.fchmodSync(fd, old.mode & 0o7777 & ~denied));
}

function attempt(step: () => void): void {
  try {
    step();
  } catch {
    // Only root may give a file away, and some file systems have neither owners nor modes.
  }
}
