import { describe, expect, test } from "vitest";
import { fs, glob } from "zx";
import { installedNames, projectWith } from "./project.js";

const evaluate = async ({ shell }, code) => (await shell`node --input-type=module -e ${code}`.text()).trim();

describe.each(["npm", "pnpm"])("installed with %s", (manager) => {
  test("@procflow/iter pulls in nothing else", async () => {
    const project = await projectWith(manager, "@procflow/iter");
    expect(await installedNames(project)).toEqual(["@procflow/iter"]);
    const code = `
      import { read } from "@procflow/iter";
      import { count, drop, pipe } from "@procflow/iter/operators";
      console.log(String(await pipe(read("orders.csv").lines, drop(1), count())));`;
    expect(await evaluate(project, code)).toBe("6");
  });

  test("@procflow/writable bridges", async () => {
    const project = await projectWith(manager, "@procflow/writable");
    expect(await installedNames(project)).toEqual(["@procflow/iter", "@procflow/writable"]);
    const code = `
      import { produce } from "@procflow/writable";
      console.log(await produce((writable) => writable.write("pushed")).first);`;
    expect(await evaluate(project, code)).toBe("pushed");
  });

  test("@procflow/process runs a pipeline and has no WebAssembly", async () => {
    const project = await projectWith(manager, "@procflow/process");
    const code = `
      import { read } from "@procflow/process";
      console.log(await read("orders.csv").run("grep", "Bath").run("cut", "-c1-4").text());`;
    expect(await evaluate(project, code)).toBe("1003\n1006");

    expect(await installedNames(project)).not.toContain("@procflow/csv-wasm");
    const files = await glob("node_modules/**/*.{js,wasm}", {
      cwd: project.folder,
      dot: true,
      absolute: true,
    });
    expect(files).not.toEqual([]);
    expect(
      files.filter((file) => /\.wasm$/.test(file) || fs.readFileSync(file).includes("WebAssembly")),
    ).toEqual([]);
  });

  test("@procflow/csv-wasm parses alone", async () => {
    const project = await projectWith(manager, "@procflow/csv-wasm");
    expect(await installedNames(project)).toEqual(["@procflow/csv-wasm"]);
    const code = `
      import { parseCsv } from "@procflow/csv-wasm";
      console.log(JSON.stringify(parseCsv('a,"b,c"')));`;
    expect(await evaluate(project, code)).toBe('[["a","b,c"]]');
  });

  test("@procflow/transforms reads a stream", async () => {
    const project = await projectWith(manager, "@procflow/transforms");
    const code = `
      import { createReadStream } from "node:fs";
      import { fromCsvToObjects } from "@procflow/transforms";
      for await (const { id, city } of fromCsvToObjects()(createReadStream("orders.csv"))) {
        if (id === "1005") console.log(city);
      }`;
    expect(await evaluate(project, code)).toBe("東京");
  });

  test("@procflow/table runs steps on threads, and has its formats", async () => {
    const project = await projectWith(manager, "@procflow/table");
    expect(await installedNames(project)).not.toContain("@procflow/process");
    expect(await project.shell`node table.js`.text()).toBe("threads\n");
  });

  test("@procflow/flatdata gives the binary, with the parts that it loads late", async () => {
    const { shell } = await projectWith(manager, "@procflow/flatdata");
    expect(await shell`node_modules/.bin/flatdata csv2tsv orders.csv`.text()).toContain(
      "\tNorth, Stone & Co\t",
    );
    expect(await shell`node_modules/.bin/flatdata view orders.csv`.text()).toContain("東京");
    const latin1 = shell({ input: Buffer.from("a,b\nZürich,é\n", "latin1"), nothrow: true });
    expect((await latin1`node_modules/.bin/flatdata csv2tsv`).stderr).toContain("--encoding");
  });

  test("procflow gives its entry points and the binary", async () => {
    const { shell } = await projectWith(manager, "procflow");
    await shell`node smoke.js node_modules/.bin/flatdata`;
  });
});
