import { beforeAll, expect, test } from "vitest";
import { projectWith } from "./project.js";

// Fetched through npx, and not as devDependencies, where `node` would take the place of the developer's own.
const RUNTIMES = {
  "Node 20": { spec: "node@20.20.2", print: ["node", "-p"], flags: [] },
  "Node 24": { spec: "node@24.21.0", print: ["node", "-p"], flags: [] },
  Deno: { spec: "deno@2.9.6", print: ["deno", "eval", "-p"], flags: ["run", "--allow-all"] },
  Bun: { spec: "bun@1.5.0", print: ["bun", "-p"], flags: ["--no-install"] },
};

let shell;
beforeAll(async () => {
  ({ shell } = await projectWith("npm", "procflow"));
  await shell`npm install signal-exit@4.1.0`;
});

/** The words that run a script on a runtime. */
async function command({ spec, print, flags }) {
  if (spec.startsWith(`node@${process.versions.node.split(".")[0]}.`)) return [process.execPath];
  const binary = (await shell`npx --yes --package=${spec} -- ${print} process.execPath`).stdout.trim();
  expect(await shell`${binary} --version`.text()).toContain(spec.split("@")[1]);
  return [binary, ...flags];
}

test.each(Object.keys(RUNTIMES))("the smoke suite passes on %s", async (name) => {
  const runtime = await command(RUNTIMES[name]);
  const flatdata = [...runtime, "./node_modules/procflow/dist/flatdata.js"];
  const { stdout } = await shell({ timeout: "2m" })`exec ${runtime} smoke.js ${flatdata}`;
  expect(stdout).toBe("passed\n");
});

test.each(Object.keys(RUNTIMES))(
  "on %s, SIGTERM lets other listeners finish and leaves no child",
  async (name) => {
    const runtime = await command(RUNTIMES[name]);
    for (const kind of ["once", "signal-exit"])
      for (const when of ["before", "after"]) {
        const ended = await shell({ nothrow: true })`exec ${runtime} signals.js ${kind} ${when}`;
        const [pid, said] = ended.lines();
        const state = await shell({ nothrow: true })`ps -o stat= -p ${pid}`.text();
        expect([said, ended.signal ?? ended.exitCode, /^\s*(Z|$)/.test(state)], `${kind}, ${when}`).toEqual([
          "cleaned up",
          kind === "once" ? 7 : "SIGTERM",
          true,
        ]);
      }
  },
);

test("Deno.stdout.writable is a target that noclose leaves open", async () => {
  const { stdout } = await shell`${await command(RUNTIMES.Deno)} deno-stdout.js`;
  expect(stdout).toBe("one\ntwo\nstill open\n");
});

test("on Deno, flatdata's help needs only the rights to read and write", async () => {
  const [deno] = await command(RUNTIMES.Deno);
  const flatdata = [deno, "run", "--allow-read", "--allow-write", "./node_modules/procflow/dist/flatdata.js"];
  for (const words of [["--help"], ["csv2tsv", "--help"]])
    expect(await shell`env -u NO_COLOR ${flatdata} ${words}`.text()).toContain("Usage:");
});
