// Database servers for tests. Each has a folder of its own, and listens only on a socket in it.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";

const POSTGRES = "/usr/lib/postgresql";
const MARIADB = "/usr/sbin/mariadbd";
const NOBODY = 65534;

const postgresBin = (existsSync(POSTGRES) ? readdirSync(POSTGRES) : [])
  .map((version) => join(POSTGRES, version, "bin"))
  .find((folder) => existsSync(join(folder, "initdb")));

export const hasPostgres = postgresBin !== undefined;
export const hasMariadb = existsSync(MARIADB) && spawnSync("mariadb", ["--version"]).status === 0;

/** Both servers refuse to run as root. */
const owner = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

/** Gives a function that runs SQL, with `input` as its stdin, and returns the output. */
export async function startPostgres() {
  const folder = makeFolder();
  const data = join(folder, "data");
  const settings = ["--no-sync", "--encoding=UTF8", "--locale=C", "--auth=trust", "--username=test"];
  execFileSync(join(postgresBin, "initdb"), [...settings, data], { ...owner, cwd: folder, stdio: "pipe" });
  const client = ["-XqAt", "-h", folder, "-p", "5432", "-U", "test", "-d", "postgres", "-c"];
  const env = { ...process.env, PGCLIENTENCODING: "UTF8" };
  const sql = (text, input) =>
    execFileSync(join(postgresBin, "psql"), [...client, text], { input, env, stdio: "pipe" });
  await serve(
    folder,
    join(postgresBin, "postgres"),
    ["-D", data, "-F", "-h", "", "-p", "5432", "-k", folder],
    sql,
  );
  return sql;
}

/** Gives a function that runs SQL and returns the output, and the folder in which the server may read and write. */
export async function startMariadb() {
  const folder = makeFolder();
  const data = makeFolder(join(folder, "data"));
  makeFolder(join(data, "test"));
  const shared = ["--no-defaults", `--socket=${join(folder, "socket")}`];
  const client = [...shared, "--default-character-set=utf8mb4", "--batch", "--skip-column-names", "test"];
  const sql = (text) => execFileSync("mariadb", client, { input: text, stdio: "pipe" });
  const flags = [
    "--skip-networking",
    "--skip-grant-tables",
    "--skip-innodb",
    "--default-storage-engine=MyISAM",
  ];
  await serve(
    folder,
    MARIADB,
    [...shared, ...flags, `--datadir=${data}`, `--secure-file-priv=${folder}`],
    sql,
  );
  return { sql, folder };
}

function makeFolder(path?: string) {
  const folder = path ?? mkdtempSync(join(tmpdir(), "procflow-db-"));
  if (path) mkdirSync(path);
  else onTestFinished(() => rmSync(folder, { recursive: true }));
  if (owner.uid) chownSync(folder, NOBODY, NOBODY);
  return folder;
}

async function serve(cwd, program, args, sql) {
  const server = spawn(program, args, { ...owner, cwd, stdio: "ignore" });
  const exited = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await exited;
  }, 60_000);
  await vi.waitFor(() => sql("SELECT 1"), { timeout: 60_000, interval: 50 });
}
