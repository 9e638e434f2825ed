import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { library } from "@procflow/config/tsup";

/** The licence of each package from the registry that ends up in the bundle, by its name. */
const licences = new Map();
const collectLicences = {
  name: "collect-licences",
  setup(build) {
    build.onLoad({ filter: /node_modules/ }, ({ path }) => {
      const [folder, name] = /^.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(path);
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      licences.set(name, readFileSync(join(folder, file), "utf8"));
    });
  },
};

/** The bundle in the form that src/launch/bundle.ts runs. */
function asFunction(code) {
  const body = code
    .replace(/^#!.*/, "")
    .replace(/(?<![\w$.])import\(/g, "importModule(")
    // As ASCII, the text takes one byte a character and is read sooner. esbuild leaves some in patterns.
    .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `(function (require, __dirname, importModule) {${body}\n})`;
}

// Start-up is a large part of most runs. So what every command needs is bundled into one file, whose bytecode
// is kept beside it. It is CommonJS, which Node starts without its module loader for ESM.
export default library(
  { flatdata: "src/launch/bin.ts", main: "src/flatdata.ts", "table-worker": "src/worker.ts" },
  {
    format: "cjs",
    outExtension: () => ({ js: ".js" }),
    dts: false,
    external: [],
    minify: true,
    // The table package finds its worker beside its own module, which here is this bundle.
    define: { "import.meta.url": "bundleUrl" },
    inject: ["src/launch/bundle-url.ts"],
    esbuildPlugins: [collectLicences],
    footer: { js: "/*! The licences of the packages in this file are in NOTICES.txt. */" },
    async onSuccess() {
      const texts = [...licences].sort().map(([name, text]) => `${name}\n\n${text}`);
      // With a file named like a licence in it, pnpm would leave our own licence out of the tarball.
      writeFileSync("dist/NOTICES.txt", texts.join("\n\n"));
      writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
      writeFileSync("dist/flatdata.d.ts", "export {};\n");
      writeFileSync("dist/main.js", asFunction(readFileSync("dist/main.js", "utf8")));
      const tsx = createRequire(import.meta.url).resolve("tsx/cli");
      execFileSync(process.execPath, [tsx, "src/launch/make-cache.ts"], {
        stdio: ["ignore", "ignore", "inherit"],
      });
    },
  },
);
