import { readFileSync, writeFileSync } from "node:fs";
import { library } from "@procflow/config/tsup";

const commanderLicence = readFileSync("node_modules/commander/LICENSE", "utf8");

// Start-up is a large part of most runs. So what every command needs is bundled into one file, and that file
// is CommonJS, which Node starts without its module loader for ESM.
export default library(
  { flatdata: "src/flatdata.ts" },
  {
    format: "cjs",
    outExtension: () => ({ js: ".js" }),
    dts: false,
    external: [],
    footer: { js: `/*! This file includes commander.\n\n${commanderLicence}*/` },
    async onSuccess() {
      writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
      writeFileSync("dist/flatdata.d.ts", "export {};\n");
    },
  },
);
