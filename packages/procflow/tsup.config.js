import { library } from "@procflow/config/tsup";

export default library({
  index: "src/index.ts",
  operators: "src/operators.ts",
  transforms: "src/transforms.ts",
});
