import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { run } from "../src/index.js";
import { scratchFolder } from "./children.js";

/** A project that has installed this package alone, and imports nothing from it but `enumerate`. */
function project() {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules/@procflow"), { recursive: true });
  symlinkSync(fileURLToPath(new URL("..", import.meta.url)), join(cwd, "node_modules/@procflow/process"));
  writeFileSync(
    join(cwd, "main.mts"),
    `import { enumerate } from "@procflow/process";
     const lines: Promise<string[]> = enumerate(["b", "a"]).map((word) => word).run("sort").lines.collect();
     lines.then((sorted) => console.log(sorted.join()));`,
  );
  return cwd;
}

test.each([
  ["esm", "out.mjs"],
  ["cjs", "out.cjs"],
])(".run survives tree shaking into %s", async (format, outfile) => {
  const cwd = project();
  const options = { bundle: true, minify: true, platform: "node", logLevel: "error" };
  await build({ ...options, absWorkingDir: cwd, entryPoints: ["main.mts"], format, outfile });
  expect(await run({ cwd }, process.execPath, outfile).text()).toBe("a,b\n");
});

test.each([
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
])("the type of .run reaches a project under %s", async (resolution, module) => {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = `--noEmit --strict --skipLibCheck --target es2022 --module ${module} --moduleResolution ${resolution}`;
  const result = await run(
    { cwd: project() },
    process.execPath,
    tsc,
    ...flags.split(" "),
    "main.mts",
  ).result();
  expect(result).toMatchObject({ success: true, stdout: "" });
});
