import { readdirSync, readFileSync, writeFileSync } from "node:fs";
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

/** Commander loads node:child_process, and with it Node's networking, for a feature that flatdata does not use. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup(build) {
    build.onLoad({ filter: /commander[\\/]lib[\\/]command\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(
        "require('node:child_process')",
        (load) => `{ get spawn() { return ${load}.spawn; } }`,
      ),
    }));
  },
};

// Start-up is a large part of most runs. So what every command needs is bundled into one file, and that file
// is CommonJS, which Node starts without its module loader for ESM.
export default library(
  { flatdata: "src/flatdata.ts", worker: "src/threads/worker.ts" },
  {
    format: "cjs",
    outExtension: () => ({ js: ".js" }),
    dts: false,
    external: [],
    minify: true,
    esbuildPlugins: [collectLicences, lazyChildProcess],
    footer: { js: "/*! The licences of the packages in this file are in NOTICES.txt. */" },
    async onSuccess() {
      const texts = [...licences].sort().map(([name, text]) => `${name}\n\n${text}`);
      // With a file named like a licence in it, pnpm would leave our own licence out of the tarball.
      writeFileSync("dist/NOTICES.txt", texts.join("\n\n"));
      writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
      writeFileSync("dist/flatdata.d.ts", "export {};\n");
    },
  },
);
