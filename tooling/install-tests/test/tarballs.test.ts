import { publint } from "publint";
import { describe, expect, test } from "vitest";
import { $, fs } from "zx";
import { tarballs } from "./project.js";

const shell = $({ quiet: true });

describe.concurrent.each(Object.entries(tarballs))("the tarball of %s", (_name, { file }) => {
  test("holds only dist, the README, the licence and the manifest", async () => {
    const entries = await shell`tar -tzf ${file}`.lines();
    const topLevel = new Set(entries.map((entry) => entry.split("/")[1]));
    expect([...topLevel].sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
  });

  test("passes publint", async () => {
    const tarball = new Uint8Array(await fs.readFile(file)).buffer;
    const { messages } = await publint({ pack: { tarball }, level: "warning" });
    expect(messages).toEqual([]);
  });

  test("passes are-the-types-wrong", async () => {
    // The compiled WebAssembly is an asset and the worker is a script, so they have no types.
    const flags = [
      "--profile=esm-only",
      "--no-definitely-typed",
      "--exclude-entrypoints",
      "kernels.wasm",
      "internal/worker",
    ];
    const { ok, stdout } = await shell`attw ${file} ${flags}`.nothrow();
    expect(ok, stdout).toBe(true);
    expect(stdout).not.toContain("does not contain types");
  });
});
