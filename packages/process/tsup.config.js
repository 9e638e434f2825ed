import { library } from "@procflow/config/tsup";

export default library(
  { index: "src/index.ts", testing: "src/testing.ts" },
  {
    // The entries share their state through a global, so each can be one file, which loads faster.
    splitting: false,
    // The types name Symbol.dispose, which a user's `lib` may lack.
    dts: { banner: '/// <reference lib="esnext.disposable" />' },
  },
);
