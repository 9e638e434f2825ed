import { copyFile } from "node:fs/promises";
import { library, oneSharedChunk } from "@procflow/config/tsup";

const entry = {
  index: "src/index.ts",
  options: "src/options.ts",
  json: "src/json.ts",
  values: "src/values.ts",
  cells: "src/cells.ts",
  internal: "src/internal.ts",
};

export default library(
  { ...entry, "platform-node": "src/platform/node.ts", "platform-web": "src/platform/web.ts" },
  {
    esbuildPlugins: [oneSharedChunk(entry)],
    dts: { entry },
    onSuccess: () => copyFile("build/kernels.wasm", "dist/kernels.wasm"),
  },
);
