import { describe, expect, test } from "vitest";
import { runInTerminal } from "./terminal.js";

describe("an awaited $", () => {
  test("has the terminal on all three streams, and one that is read has it on none", async ({ skip }) => {
    const script = "for fd in 0 1 2; do [ -t $fd ] && on=$on$fd; done; echo $1 [$on]; echo by name >/dev/$2";
    const body = `
      await $\`sh child.sh awaited stderr\`;
      await $\`sh child.sh read null\`.toStdout();
      await $\`true\`.pipe\`sh child.sh piped null\`;`;
    await runInTerminal(skip, body, { "child.sh": script }).shows(
      "awaited [012]\nby name\nread []\npiped [12]\nstatus 0",
    );
  });

  test("takes turns with the parent in reading the terminal", async ({ skip }) => {
    const body = `
      const { createInterface } = await import("node:readline/promises");
      for (const round of [1, 2]) {
        await $\`sh -c 'echo child $0?; read word; echo child got $word' \${round}\`;
        const prompt = createInterface(process.stdin, process.stdout);
        console.log("parent got", await prompt.question(\`parent \${round}? \`));
        prompt.close();
      }`;
    const { shows, type } = runInTerminal(skip, body);
    for (const round of [1, 2])
      for (const asker of ["child", "parent"]) {
        await shows(`${asker} ${round}?`);
        type(`answer${round}`, "Enter");
        await shows(`${asker} got answer${round}`);
      }
    await shows("status 0");
  });

  test("leaves Ctrl-C to a child that lives on, and has it back afterwards", async ({ skip }) => {
    const script =
      "trap 'echo caught $((n += 1))' INT; echo ready; until read word; do :; done; echo got $word";
    const body = 'await $`sh child.sh`; console.log("went on"); await run("sleep", 30).text();';
    const { shows, type } = runInTerminal(skip, body, { "child.sh": script });
    await shows("ready");
    for (const count of [1, 2]) {
      type("C-c");
      await shows(`caught ${count}`);
    }
    // Longer than a parent that was dying would have left the child.
    await new Promise((resolve) => setTimeout(resolve, 1200));
    type("more", "Enter");
    await shows("got more\nwent on");
    type("C-c");
    await shows("status 130");
  });

  const LOOP =
    "for (const round of [1, 2]) await $`sh -c 'echo ready; exec sleep 30'`.catch(() => console.log('caught'));";

  test("dies of a Ctrl-C that its child dies of, whatever the script catches", async ({ skip }) => {
    const { screen, shows, type } = runInTerminal(skip, LOOP);
    await shows("ready");
    type("C-c");
    await shows("status 130");
    expect(screen()).not.toContain("caught");
  });

  test("leaves that to a program with a handler of its own, which hears it once", async ({ skip }) => {
    const { screen, shows, type } = runInTerminal(
      skip,
      `process.on("SIGINT", () => console.log("mine")); ${LOOP}`,
    );
    await shows("ready");
    type("C-c");
    await shows("mine\ncaught\nready");
    expect(screen().match(/mine/g)).toHaveLength(1);
  });
});

const RAW = "process.stdin.setRawMode(true);";
test.for([
  ["after a command", `await run("true").status; ${RAW}`],
  ["before a command", `${RAW} await run("true").status;`],
  ["after writing a file", `await enumerate(["a"]).writeTo("out"); ${RAW}`],
  ["during a command", `run("sleep", 30).pid; ${RAW}`],
])("SIGTERM restores a terminal that was made raw %s", async ([, setUp], { skip }) => {
  const { shows } = runInTerminal(skip, `${setUp} setTimeout(() => {}, 30_000); process.kill(process.pid);`);
  await shows("left cooked");
  await shows("status 143");
});

test("signal listeners go when raw mode ends", async ({ skip }) => {
  const body = `await run("true").status; ${RAW} process.stdin.setRawMode(false); console.log("listeners", process.listenerCount("SIGTERM"));`;
  await runInTerminal(skip, body).shows("listeners 0\nstatus 0");
});
