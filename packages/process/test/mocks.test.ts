import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { $ } from "../src/index.js";
import { endAfterTest, isRunning, scratchFolder } from "./children.js";

vi.mock("node:child_process");

function mockChild(pid, output) {
  const child = Object.assign(new EventEmitter(), { pid, exitCode: null, signalCode: null });
  child.stdout = Readable.from([Buffer.from(output)]);
  vi.mocked(spawn).mockReturnValueOnce(child);
  return child;
}

test("a mock of node:child_process gets the command, which does not run", async () => {
  const file = join(scratchFolder(), "deployed");
  const child = mockChild(undefined, "pretended");
  child.stdout.on("end", () => child.emit("exit", 0, null));
  expect(await $`touch ${file}`.text()).toBe("pretended");
  expect(spawn).toHaveBeenCalledWith("touch", [file], expect.anything());
  expect(existsSync(file)).toBe(false);
});

test("a process whose id a mock has borrowed is not signalled", async () => {
  const real = await vi.importActual("node:child_process");
  const shell = real.spawn("sh", ["-c", "sleep 30 & echo $!; wait"]);
  onTestFinished(() => void shell.kill());
  const bystander = Number(String(await once(shell.stdout, "data")));
  endAfterTest(bystander);
  const child = mockChild(bystander, "");
  const command = $`deploy`;
  command.kill();
  child.emit("exit", null, "SIGTERM");
  expect([(await command.status).signal, isRunning(bystander)]).toEqual(["SIGTERM", true]);
});
