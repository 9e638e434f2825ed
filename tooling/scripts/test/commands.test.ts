import { expect, onTestFinished, test } from "vitest";
import { $, fs, os, path } from "zx";
import { publishedPackages, ROOT } from "../lib/workspace.js";

const shell = $({ cwd: ROOT, quiet: true });

test("the job that npm start shows gives the large orders", async () => {
  const cwd = await fs.mkdtemp(path.join(os.tmpdir(), "procflow-start-"));
  onTestFinished(() => fs.remove(cwd));
  await fs.copy(path.join(ROOT, "apps/docs/samples"), path.join(cwd, "apps/docs/samples"));
  await fs.ensureDir(path.join(cwd, "build"));
  await shell({ cwd })`node ${path.join(ROOT, "tooling/scripts/sample-job.js")}`;
  const lines = (await fs.readFile(path.join(cwd, "build/large.jsonl"), "utf8")).trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { id: "1001", customer: "Harbour Supplies", total: 120.5 },
    { id: "1004", customer: "River Paper", total: 310 },
    { id: "1006", customer: "Market Engine", total: 1040 },
  ]);
});

test("the dry run packs every package at its next version and changes nothing", {
  timeout: 600_000,
}, async () => {
  const state = () => shell`git diff HEAD && ls -A .changeset`.text();
  const before = await state();

  const { stdout } = await shell`tsx tooling/scripts/release-dry-run.ts`;

  const rows = [...stdout.matchAll(/^(\S+) .* (\d+\.\d+\.\d+) +(\S.*\.tgz)$/gm)];
  onTestFinished(() => fs.remove(path.join(rows[0][3], "../..")));
  expect(rows.map(([, name]) => name)).toEqual((await publishedPackages()).map(({ name }) => name));
  const versions = Object.fromEntries(rows.map(([, name, version]) => [name, version]));
  for (const [, name, version, tarball] of rows) {
    const manifest = await shell`tar -xzOf ${tarball} package/package.json`.json();
    expect(manifest).toMatchObject({ name, version });
    for (const [sibling, range] of Object.entries(manifest.dependencies ?? {})) {
      if (sibling in versions) expect(range).toBe(`^${versions[sibling]}`);
    }
    expect(await shell`tar -tzf ${tarball}`.text()).toContain("package/dist/");
  }
  expect(await state()).toBe(before);
});
