import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "procflow";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { codeBlocks, site } from "./code-blocks.js";

// The watcher never ends by itself, so it cannot run with the other examples.
test("the watcher restarts a server that is slow to free its port, and survives a crash", async () => {
  const cwd = projectWith("switchMap");
  const port = await freePort();
  const save = (code) => writeFileSync(join(cwd, "src/server.js"), code);
  const server = (version) => `
    require("node:http").createServer((_, reply) => reply.setHeader("connection", "close").end("${version}"))
      .listen(${port}, "127.0.0.1", () => console.log("serving ${version}"));
    process.on("SIGTERM", () => setTimeout(process.exit, ${version === "one" ? 1000 : 0}));`;
  const answer = async () => (await fetch(`http://127.0.0.1:${port}`)).text();

  save(server("one"));
  const watcher = run({ cwd, stderr: "capture" }, process.execPath, "recipe.mjs");
  onTestFinished(() => watcher[Symbol.asyncDispose]());
  expect([await watcher.waitFor(""), await answer()]).toEqual(["serving one", "one"]);
  save(server("two"));
  expect([await watcher.waitFor(""), await answer()]).toEqual(["serving two", "two"]);
  save("not JavaScript");
  await watcher.waitFor("Crashed");
  save(server("three"));
  await watcher.waitFor("serving three");
  expect(await answer()).toBe("three");
});

/** A folder in which recipe.mjs is the recipe that has `text` in it. */
function projectWith(text) {
  const { code } = codeBlocks.find(
    (block) => block.page.endsWith("recipes-scripts.md") && block.code.includes(text),
  );
  const folder = mkdtempSync(join(tmpdir(), "procflow-recipe-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  mkdirSync(join(folder, "src"));
  symlinkSync(join(site, "node_modules"), join(folder, "node_modules"), "junction");
  writeFileSync(join(folder, "recipe.mjs"), ts.transpile(code, { target: ts.ScriptTarget.ES2022 }));
  return folder;
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}
