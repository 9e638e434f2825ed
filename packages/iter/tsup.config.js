import { library } from "@procflow/config/tsup";

const entry = {
  index: "src/index.ts",
  operators: "src/operators.ts",
  engine: "src/engine.ts",
  files: "src/files.ts",
};

export default library(
  { ...entry, "platform/node": "src/platform/node.ts", "platform/web": "src/platform/web.ts" },
  // The banner lets users whose `lib` lacks Symbol.asyncDispose compile against these types.
  { dts: { entry, banner: '/// <reference lib="esnext.disposable" />' } },
);
