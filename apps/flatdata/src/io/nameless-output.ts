import { closeSync, openSync, readSync, statSync, unlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Output, openOutput } from "@procflow/iter/files";

const COPY_BYTES = 1 << 20;

/**
 * As `openOutput`, for a run that may be stuck in the user's own code. A temporary file with a name needs signal
 * handlers to remove it, and those cannot run while such code does. So the output waits in a file with no name, which
 * any signal takes away with the process, and is copied to its place at the end.
 */
export async function namelessOutput(path: string): Promise<Output> {
  const found = statSync(path, { throwIfNoEntry: false });
  if ((found && !found.isFile()) || /^\/(dev\/(std|fd\/)|proc\/)/.test(path)) return openOutput(path);
  // A file that cannot be written is refused before any work is done.
  await openOutput(path).discard();
  const name = join(dirname(path), `.procflow-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = openSync(name, "wx+", 0o600);
  unlinkSync(name);
  const draft = openOutput(descriptor);
  let isOpen = true;
  const discard = async () => {
    await draft.discard();
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  };
  return {
    write: (bytes) => draft.write(bytes),
    commit: () => copy(descriptor, openOutput(path)).finally(discard),
    discard,
  };
}

async function copy(descriptor: number, output: Output): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(COPY_BYTES);
  try {
    for (let at = 0, count = 1; count > 0; at += count) {
      count = readSync(descriptor, buffer, 0, COPY_BYTES, at);
      await output.write(buffer.subarray(0, count));
    }
    await output.commit();
  } catch (error) {
    await output.discard();
    throw error;
  }
}
