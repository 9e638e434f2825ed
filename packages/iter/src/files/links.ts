import fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";

const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/**
 * The real path of the file, also when it is the missing end of a symlink. It stops at a link that stands
 * for a descriptor, such as /dev/stdout leads to: whoever holds that would not see the file replaced.
 */
export function followLinks(name: string): string {
  const folder = fs.realpathSync.native(dirname(name));
  const path = join(folder, basename(name));
  if (isDescriptorPath(path) || !fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const link = fs.readlinkSync(path);
  // Not `join`, which would cancel ".." against a folder that may itself be a link.
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

/** Whether a real path stands for a descriptor, of any process. */
export function isDescriptorPath(path: string): boolean {
  return DESCRIPTOR.test(path);
}

/** The descriptor of this process that a real path stands for. */
export function ownDescriptor(path: string): number | undefined {
  const [, owner, fd] = DESCRIPTOR.exec(path) ?? [];
  // Not `process.pid`, which in a container can differ from the number that /proc has for us.
  const isOwn = fd && (!owner || owner === fs.readlinkSync("/proc/self"));
  return isOwn ? Number(fd) : undefined;
}
