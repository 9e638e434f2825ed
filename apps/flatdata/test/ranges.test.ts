import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bin, expectLine, folderWith, start } from "./binary.js";

const SSHD = "/usr/sbin/sshd";
const canLogIn = existsSync(SSHD) && spawnSync("parallel", ["--version"]).status === 0;
if (!canLogIn) console.warn("Skipping the test over ssh, which needs sshd and GNU parallel.");

const rowsOf = (count, rowAt) => Array.from({ length: count }, (_, index) => rowAt(index)).join("");
const NOTES = rowsOf(60, (id) => `${id},"a\n${id},b\n",${id % 7}\n`);

test.each([
  ["rows that span lines", "in.csv", `id,note,n\n${NOTES}`, []],
  [
    "a title, semicolons and CRLF",
    "in.csv",
    `\ufeffSales report\r\n\r\nid;note;n\r\n${rowsOf(60, (id) => `${id};a,b;1\r\n`)}`,
    [],
  ],
  ["no header and no last line end", "in.csv", NOTES.trimEnd(), ["--no-header"]],
  ["records", "in.record", `id\x1fn\x1e${rowsOf(60, (id) => `${id}\x1fa\nb\x1e`)}`, []],
])("with %s, the ranges hold every row once", async (_, name, content, flags) => {
  const folder = folderWith({ [name]: content });
  const run = async (...args) => (await folder.flatdata([...args, ...flags, name])).stdout;
  const ranges = (await run("ranges", "-n", "4")).trimEnd().split("\n");
  expect(ranges).toHaveLength(4);
  const parts = await Promise.all(ranges.map((range) => run("cat", "--to", "json", "--range", range)));
  expect(parts.join("")).toBe(await run("cat", "--to", "json"));
});

test("there are no more ranges than rows", async () => {
  const folder = folderWith({ "two.csv": "a\n1\n2\n", "none.csv": "a\n" });
  expect((await folder.flatdata("ranges -n 9 two.csv")).stdout).toBe("2-4\n4-6\n");
  expect((await folder.flatdata("ranges -n 9 none.csv")).stdout).toBe("2-2\n");
});

test("the start of the file, and not of the range, decides how a column is read", async () => {
  const folder = folderWith({ "in.csv": "zip\n00501\n12345\n" });
  expect((await folder.flatdata("csv2json --types auto --range 10-16 in.csv")).stdout).toBe(
    '{"zip":"12345"}\n',
  );
  expect((await folder.flatdata("cat --to json --types auto --range 10-16 in.csv")).stdout).toBe(
    '{"zip":"12345"}\n',
  );
});

test.each([
  ["count --range 3-6 in.csv", /No row of in.csv starts at byte 3/],
  ["count --range 2-99 in.csv", /starts at byte 99/],
  ["ranges -n 2 in.jsonl", /CSV, TSV, record or lazyrow/],
  ["ranges -n 2", /named, uncompressed file/],
])("%s is refused", async (args, message) => {
  expectLine(await folderWith({ "in.csv": "a\n1\n2\n", "in.jsonl": '{"a":1}\n' }).flatdata(args), 2, message);
});

test.runIf(canLogIn)("through parallel --sshlogin, the results equal those of one process", async () => {
  const folder = folderWith({ "in.csv": `id,note,n\n${NOTES}` });
  const ssh = await startSshd(folder.path);
  const remote = (command) =>
    `flatdata ranges -n 3 in.csv | parallel --will-cite -k -j 3 --ssh '${ssh}' --sshlogin 127.0.0.1 -q "$NODE" "${bin}" ${command} --to json --range {} "$PWD/in.csv"`;
  const outputOf = async (script) => {
    const { stdout, stderr, code } = await folder.shell(`export PARALLEL_HOME="$PWD"; ${script}`);
    expect([code, stdout.length > 0], stderr).toEqual([0, true]);
    return stdout;
  };
  expect(await outputOf(remote("derive 'twice=id*2'"))).toBe(
    await outputOf("flatdata derive 'twice=id*2' --to json in.csv"),
  );
  const first = "aggregate 'rows=count(),total=sum(id)' --by n";
  expect(
    await outputOf(`${remote(first)} | flatdata aggregate 'rows=sum(rows),total=sum(total)' --by n`),
  ).toBe(await outputOf(`flatdata ${first} in.csv`));
});

/** Starts a server on loopback that lets one new key in, and gives the command that logs in there. */
async function startSshd(folder) {
  const at = (name) => join(folder, name);
  for (const key of ["host", "user"])
    execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", at(key)]);
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  // As root, sshd needs this folder, which its service would have made.
  if (process.getuid() === 0) mkdirSync("/run/sshd", { recursive: true });
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${at("host")}`,
    `AuthorizedKeysFile ${at("user.pub")}`,
    "PidFile none",
    "StrictModes no",
    "PasswordAuthentication no",
    "KbdInteractiveAuthentication no",
  ];
  writeFileSync(at("sshd_config"), settings.join("\n"));
  const server = start(SSHD, ["-D", "-e", "-f", at("sshd_config")]);
  expect(String((await once(server.stderr, "data"))[0])).toMatch(/listening/);
  server.stderr.resume();
  return `ssh -F /dev/null -p ${port} -i ${at("user")} -o IdentitiesOnly=yes -o BatchMode=yes -o LogLevel=ERROR -o StrictHostKeyChecking=accept-new -o UserKnownHostsFile=${at("known")}`;
}
