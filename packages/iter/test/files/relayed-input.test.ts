import { execFileSync, spawn } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { relayFifo } from "../../src/files/relayed-input.js";
import { openInput } from "../../src/files.js";
import { read } from "../../src/index.js";

describe("a FIFO, read in the way of macOS", () => {
  const { platform } = process;
  let folder;
  let fifo;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "procflow-fifo-"));
    fifo = join(folder, "fifo");
    execFileSync("mkfifo", [fifo]);
    Object.defineProperty(process, "platform", { value: "darwin" });
  });
  afterEach(() => {
    Object.defineProperty(process, "platform", { value: platform });
    rmSync(folder, { recursive: true });
  });

  function write(script) {
    const writer = spawn("sh", ["-c", script, fifo], { stdio: "ignore" });
    onTestFinished(() => void writer.kill());
  }

  test("is the only kind of file that is relayed", async () => {
    expect([relayFifo(folder), relayFifo(join(folder, "absent"))]).toEqual([undefined, undefined]);
    const input = openInput(fifo);
    expect(input.constructor.name).toBe("RelayedInput");
    await input.close();
  });

  test.each([
    ["comes late", 'sleep 0.1; seq 100000 >"$0"', 0, 100_000],
    ["was waiting", 'echo a >"$0"', 100, 1],
    ["has nothing to say", ': >"$0"', 0, 0],
  ])("ends after a writer that %s", async (_, script, delay, lines) => {
    write(script);
    await sleep(delay);
    expect(await read(fifo).lines.count()).toBe(lines);
  });

  test("can be left while its writer is silent, or has not come", async () => {
    await expect(read(fifo).timeout(20).collect()).rejects.toMatchObject({ name: "TimeoutError" });
    await sleep(100);
    write('exec >"$0"; echo a; exec sleep 30');
    expect(await read(fifo).lines.first).toBe("a");
  });

  test("ends as a descriptor too, which stays open", async () => {
    write('echo a >"$0"');
    const fd = openSync(fifo, constants.O_RDONLY);
    const input = openInput(fd);
    const buffer = new Uint8Array(9);
    expect([await input.read(buffer), await input.read(buffer)]).toEqual([2, 0]);
    await input.close();
    closeSync(fd);
  });
});
