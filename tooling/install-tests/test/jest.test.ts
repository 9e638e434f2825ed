import { expect, test } from "vitest";
import { projectWith } from "./project.js";

const CONFIG = {
  testRegex: "jest\\.spec\\.cjs$",
  testTimeout: 60_000,
  transform: {
    "\\.js$": ["babel-jest", { presets: [["@babel/preset-env", { targets: { node: "current" } }]] }],
  },
  transformIgnorePatterns: ["node_modules/(?![.]pnpm|@?procflow|@exodus)"],
  fakeTimers: { enableGlobally: true },
};

test("Jest with Babel loads the packages, and its fake timers stall nothing", async () => {
  const { shell } = await projectWith("npm", "procflow");
  await shell`npm install jest@29.7.0 @babel/preset-env@7`;
  const { stdout } = await shell`node_modules/.bin/jest --no-cache --json --config ${JSON.stringify(CONFIG)}`;
  expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 3 });
});
