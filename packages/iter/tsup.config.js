import { library } from "@procflow/config/tsup";

const entry = {
  index: "src/index.ts",
  operators: "src/operators.ts",
  engine: "src/engine.ts",
  files: "src/files.ts",
};

export default [
  library(
    { ...entry, "platform/node": "src/platform/node.ts" },
    {
      // The banner lets users whose `lib` lacks Symbol.asyncDispose compile against these types.
      dts: { entry, banner: '/// <reference lib="esnext.disposable" />' },
      clean: ["!platform/web.js"],
    },
  ),
  // Built apart, as each scrap that it shared with the rest would be one more file for Node to load.
  library({ "platform/web": "src/platform/web.ts" }, { dts: false, clean: false }),
];
