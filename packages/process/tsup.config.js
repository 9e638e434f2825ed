import { library } from "@procflow/config/tsup";

// The entries share their state through a global, so each can be one file, which loads faster.
export default library({ index: "src/index.ts", testing: "src/testing.ts" }, { splitting: false });
