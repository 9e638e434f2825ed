import { readFileSync, writeFileSync } from "node:fs";
import { library } from "@procflow/config/tsup";

const commanderLicence = readFileSync("node_modules/commander/LICENSE", "utf8");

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
  { flatdata: "src/flatdata.ts" },
  {
    format: "cjs",
    outExtension: () => ({ js: ".js" }),
    dts: false,
    external: [],
    minify: true,
    esbuildPlugins: [lazyChildProcess],
    footer: { js: `/*! This file includes commander.\n\n${commanderLicence}*/` },
    async onSuccess() {
      writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
      writeFileSync("dist/flatdata.d.ts", "export {};\n");
    },
  },
);
