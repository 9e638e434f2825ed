import { join } from "node:path";
import { fetchNode } from "@procflow/scripts/node-builds";
import { beforeAll, expect, inject, test } from "vitest";
import { projectWith } from "./project.js";

const RUNTIMES = {
  "Node 20": { fetch: node, version: "20.20", flags: [] },
  "Node 24": { fetch: node, version: "24.16", flags: [] },
  Deno: { fetch: fromMakers("deno", "eval", "-p"), version: "2.9.6", flags: ["run", "--allow-all"] },
  Bun: { fetch: fromMakers("bun", "-p"), version: "1.5.0", flags: ["--no-install"] },
};

let shell;
beforeAll(async () => {
  ({ shell } = await projectWith("npm", "procflow"));
  await shell`npm install signal-exit@4.1.0`;
});

function node(version) {
  if (version.split(".")[0] === process.versions.node.split(".")[0]) return process.execPath;
  return fetchNode(version, join(inject("scratch"), `node-${version}`));
}

/** Deno and Bun publish themselves on npm. */
function fromMakers(name, ...print) {
  return async (version) =>
    (await shell`npx --yes --package=${name}@${version} -- ${name} ${print} process.execPath`).stdout.trim();
}

/** The words that run a script on a runtime. */
async function command(runtime) {
  const { fetch, version, flags } = runtime;
  runtime.binary ??= await fetch(version);
  if (runtime.binary !== process.execPath)
    expect(await shell`${runtime.binary} --version`.text()).toContain(version);
  return [runtime.binary, ...flags];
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

test("on Deno, a command's output can be shared inside a timer", async () => {
  expect(await shell`${await command(RUNTIMES.Deno)} deno-tee.js`.text()).toBe("7,7\n");
});

test("on Deno, flatdata's help needs only the rights to read and write", async () => {
  const [deno] = await command(RUNTIMES.Deno);
  const flatdata = [deno, "run", "--allow-read", "--allow-write", "./node_modules/procflow/dist/flatdata.js"];
  for (const words of [["--help"], ["csv2tsv", "--help"]])
    expect(await shell`env -u NO_COLOR ${flatdata} ${words}`.text()).toContain("Usage:");
});
