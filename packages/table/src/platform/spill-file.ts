import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Spill } from "@procflow/csv-wasm/cells";
import { TableError } from "../errors.js";
import { systemReason } from "./system-reason.js";

/** A temporary file, made on need. It loses its name at once, so nothing is left however the process ends. */
export class SpillFile implements Spill {
  private descriptor: number | undefined = undefined;

  append(bytes: Uint8Array): void {
    this.use((file) => {
      for (let done = 0; done < bytes.length; ) done += writeSync(file, bytes, done);
    });
  }

  read(into: Uint8Array, position: number): void {
    this.use((file) => {
      for (let done = 0; done < into.length; ) {
        const count = readSync(file, into, done, into.length - done, position + done);
        if (count === 0) throw new Error("it was cut short");
        done += count;
      }
    });
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private use(action: (descriptor: number) => void): void {
    try {
      this.descriptor ??= openNameless();
      action(this.descriptor);
    } catch (cause) {
      const reason = systemReason(cause) ?? (cause as Error).message;
      const problem = `Cannot use a temporary file in ${tmpdir()}: ${reason}. Set TMPDIR to a folder with room, or raise `;
      throw new TableError("temporary-file", [problem, { memory: undefined }, "."], { cause });
    }
  }
}

function openNameless(): number {
  const path = join(tmpdir(), `procflow-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}
