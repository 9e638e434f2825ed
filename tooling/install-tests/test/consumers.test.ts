import { promisify } from "node:util";
import { runInNewContext } from "node:vm";
import * as esbuild from "esbuild";
import * as rolldown from "rolldown";
import { beforeAll, describe, expect, test } from "vitest";
import webpack from "webpack";
import { fs, path } from "zx";
import { emptyProject, projectWith, tarballs } from "./project.js";
import { typeErrors } from "./type-check.js";

const BUNDLERS = {
  async esbuild(entry, platform) {
    const options = { entryPoints: [entry], platform, bundle: true, format: "esm", write: false };
    return (await esbuild.build(options)).outputFiles[0].text;
  },
  async rolldown(input, platform) {
    const { output } = await rolldown.build({
      input,
      platform,
      write: false,
      output: { codeSplitting: false },
    });
    return output[0].code;
  },
};

// pnpm, because it lets a project see only the packages that it names.
let umbrella;
let browser;
beforeAll(async () => {
  umbrella = await projectWith("pnpm", "procflow");
  const browserSafe = ["iter", "writable", "csv-wasm", "transforms", "table"].map(
    (name) => `@procflow/${name}`,
  );
  browser = await projectWith("pnpm", ...browserSafe);
});

describe("a strict TypeScript project without @types/node", () => {
  test.each(["nodenext", "bundler"])("sees the umbrella's types under %s", async (resolution) => {
    expect(await typeErrors(umbrella, "umbrella-types.ts", resolution)).toBe("");
  });

  test("sees .run with @procflow/process alone", async () => {
    const project = await projectWith("pnpm", "@procflow/process");
    expect(await typeErrors(project, "process-types.ts", "nodenext")).toBe("");
  });

  test("sees the browser-safe packages, without .run", async () => {
    expect(await typeErrors(browser, "browser-types.ts", "bundler")).toBe("");
  });
});

describe('a Node project with lib: ["es2022"] and no skipLibCheck', () => {
  // The oldest version that install.md promises.
  const OLDEST = "5.7.2";
  let project;
  beforeAll(async () => {
    const libraries = Object.keys(tarballs).filter((name) => name !== "@procflow/flatdata");
    project = await projectWith("npm", ...libraries);
    await project.shell`npm install typescript@${OLDEST} @types/node@20`;
    const specifiers = libraries.flatMap((name) => {
      const { exports } = fs.readJsonSync(path.join(project.folder, "node_modules", name, "package.json"));
      return Object.keys(exports).flatMap((subpath) =>
        subpath.endsWith(".wasm") ? [] : name + subpath.slice(1),
      );
    });
    const imports = [...specifiers, "./umbrella-types.js", "./node-types.js"].map(
      (from) => `import "${from}";\n`,
    );
    await fs.writeFile(path.join(project.folder, "everything.ts"), imports.join(""));
  });

  test.each(["ours", OLDEST])("compiles the types of every package with TypeScript %s", async (version) => {
    const tsc = version === OLDEST ? path.join(project.folder, "node_modules/.bin/tsc") : undefined;
    const options = { tsc, lib: ["es2022"], types: ["node"] };
    expect(await typeErrors(project, "everything.ts", "nodenext", options)).toBe("");
  });
});

/** Bundles a fixture of a project for Node, and runs the bundle in a folder that has no packages. */
async function runWithWebpack(project, entry, mode) {
  const { folder, shell } = await emptyProject();
  const stats = await promisify(webpack)({
    mode,
    target: "node",
    context: project.folder,
    entry,
    output: { path: folder, filename: "bundle.cjs", chunkFilename: "[id].cjs" },
    optimization: { minimize: false },
  });
  expect(stats.toString("errors-warnings")).toBe("webpack compiled successfully");
  return shell`node bundle.cjs`.text();
}

test.each(["production", "development"])("a webpack bundle for Node runs, in %s mode", async (mode) => {
  expect(await runWithWebpack(umbrella, "./bundled.js", mode)).toBe("2\nid\n");
});

test.each(["esm", "cjs"])(
  "in an esbuild bundle as %s, which has no worker, a table runs on one thread",
  async (format) => {
    const { folder, shell } = await emptyProject();
    const outfile = path.join(folder, format === "cjs" ? "bundle.cjs" : "bundle.js");
    const entryPoints = [path.join(browser.folder, "table.js")];
    await esbuild.build({ entryPoints, outfile, format, platform: "node", bundle: true, logLevel: "error" });
    expect(await shell`node ${outfile}`.text()).toBe("one thread\n");
  },
);

test("in a webpack bundle, a table gives the same results", async () => {
  // webpack bundles the worker too, where it recognises it.
  expect(await runWithWebpack(browser, "./table.js", "production")).toMatch(/^(threads|one thread)\n$/);
});

describe.each(Object.keys(BUNDLERS))("bundled by %s", (bundler) => {
  async function bundle({ folder }, platform, code) {
    await fs.writeFile(path.join(folder, "entry.js"), code);
    return BUNDLERS[bundler](path.join(folder, "entry.js"), platform);
  }

  test(".run survives in a program that imports nothing else about processes", async () => {
    const code = `
      import { read } from "procflow";
      await read("orders.csv").run("grep", "-c", "Bath").toStdout();`;
    const bundled = await bundle(umbrella, "node", code);
    const { shell } = await emptyProject();
    expect(await shell({ input: bundled })`node --input-type=module`.text()).toBe("2\n");
  });

  test("what is imported and not used is left out", async () => {
    const code = `
      import { collect, map, pipe } from "procflow/operators";
      import { toJson } from "procflow/transforms";
      console.log(await pipe([1], map(String), collect()));`;
    const bundled = await bundle(umbrella, "node", code);
    expect(bundled).toContain("MapStage");
    for (const unused of ["TakeStage", "child_process", "WebAssembly.Module"]) {
      expect(bundled.includes(unused), unused).toBe(false);
    }
  });

  test("the browser-safe packages import no Node module", async () => {
    const entries = ["iter", "iter/operators", "iter/engine", "writable", "csv-wasm", "transforms", "table"];
    const code = entries
      .map((entry, index) => `export * as entry${index} from "@procflow/${entry}";`)
      .join("\n");
    expect((await bundle(browser, "browser", code)).match(/["']node:\w+/g)).toBeNull();
  });

  test("they run with web globals alone, and without eval", async () => {
    const code = `
      import { fromCsvToRows, toTsv } from "@procflow/transforms";
      import { produce } from "@procflow/writable";
      globalThis.result = produce((chunks) => chunks.write('é,"b,c"')).transform(fromCsvToRows()).transform(toTsv()).text();`;
    const page = {
      TextDecoder,
      TextEncoder,
      Uint8Array,
      AbortController,
      DOMException,
      atob,
      performance,
      setTimeout,
      clearTimeout,
    };
    runInNewContext(await bundle(browser, "browser", code), page, {
      contextCodeGeneration: { strings: false },
    });
    expect(await page.result).toBe("é\tb,c\n");
  });
});
