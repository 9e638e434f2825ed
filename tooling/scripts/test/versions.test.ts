import { expect, onTestFinished, test } from "vitest";
import { fs, glob, os, path } from "zx";
import { applyChangesets } from "../lib/versions.js";
import { publishedPackages, ROOT } from "../lib/workspace.js";

/** Applies one changeset to the real manifests, all set to version `from`. Gives the versions that changed. */
async function release(from, name, bump) {
  const root = await fs.mkdtemp(path.join(os.tmpdir(), "procflow-versions-"));
  onTestFinished(() => fs.remove(root));
  const files = ["package.json", "pnpm-workspace.yaml", ".changeset/config.json", "*/*/package.json"];
  for (const file of await glob(files, { cwd: ROOT, ignore: ["node_modules"] })) {
    await fs.copy(path.join(ROOT, file), path.join(root, file));
  }
  await fs.symlink(path.join(ROOT, "node_modules"), path.join(root, "node_modules"));
  for (const { folder, ...manifest } of await publishedPackages(root)) {
    await fs.writeJson(path.join(folder, "package.json"), { ...manifest, version: from });
  }
  await fs.writeFile(path.join(root, ".changeset/one.md"), `---\n"${name}": ${bump}\n---\n\nA change.\n`);

  await applyChangesets(root);

  const changed = (await publishedPackages(root)).filter(({ version }) => version !== from);
  return Object.fromEntries(changed.map(({ name, version }) => [name, version]));
}

test("a release within its dependents' ranges bumps nothing else", async () => {
  expect(await release("0.1.0", "@procflow/writable", "patch")).toEqual({ "@procflow/writable": "0.1.1" });
  expect(await release("1.0.0", "@procflow/process", "minor")).toEqual({ "@procflow/process": "1.1.0" });
});

test("a release outside those ranges bumps the dependents, and only them", async () => {
  expect(await release("0.1.0", "@procflow/writable", "minor")).toEqual({
    "@procflow/writable": "0.2.0",
    procflow: "0.1.1",
  });
  expect(await release("1.0.0", "@procflow/csv-wasm", "major")).toEqual({
    "@procflow/csv-wasm": "2.0.0",
    "@procflow/table": "1.0.1",
    "@procflow/transforms": "1.0.1",
    "@procflow/flatdata": "1.0.1",
  });
});

test("flatdata is released with any package that is inside its binary", async () => {
  expect(await release("0.1.0", "@procflow/table", "patch")).toEqual({
    "@procflow/table": "0.1.1",
    "@procflow/flatdata": "0.1.1",
  });
  expect(await release("0.1.0", "@procflow/csv-wasm", "patch")).toEqual({
    "@procflow/csv-wasm": "0.1.1",
    "@procflow/flatdata": "0.1.1",
  });
});
