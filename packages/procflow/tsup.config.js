import { library } from "@procflow/config/tsup";

export default library({
  flatdata: "src/flatdata.ts",
  index: "src/index.ts",
  operators: "src/operators.ts",
  testing: "src/testing.ts",
  table: "src/table.ts",
  transforms: "src/transforms.ts",
});
