import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { expectLine, expectQuiet, flatdata, folderWith, outcome, startFlatdata } from "./binary.js";

const ORDERS = "id,total,Cost $,city,paid\n007,1.50,10,Bath,true\n008,,20,York,false\n009,8,30,,true\n";

/** The values of the column that an expression makes, as JSON has them. */
async function values(code, input = ORDERS, ...flags) {
  const result = await flatdata(["derive", `x=${code}`, "--to", "json", ...flags], input);
  expect(result).toMatchObject({ stderr: "", code: 0 });
  return result.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).x);
}

describe("derive", () => {
  test("types the columns that it names, and leaves their cells as they were typed", async () => {
    expectQuiet(
      await flatdata(
        ["derive", "twice = total*2", "--and", "id=id+'!'", "--and", '"a=b"=paid && twice+row["Cost $"]'],
        ORDERS,
      ),
      "id,total,Cost $,city,paid,twice,a=b\n007!,1.50,10,Bath,true,3,13\n008!,,20,York,false,,false\n009!,8,30,,true,16,46\n",
    );
  });

  test("an empty number is undefined, and a date is its ISO text", async () => {
    expect(await values("[total * 2, total < 5, total ?? 0, row.total === undefined, city]")).toEqual([
      [3, true, 1.5, false, "Bath"],
      [null, false, 0, true, "York"],
      [16, false, 8, false, ""],
    ]);
    expect(await values("day", "day,n\n15 Jan 2031,1\n,2\n", "--types", "day:date")).toEqual([
      "2031-01-15T00:00:00.000Z",
      null,
    ]);
    expect(await values("total + 1", ORDERS, "--types", "total:string")).toEqual(["1.501", "1", "81"]);
  });

  test("JSON keeps its kinds, and a long id its digits", async () => {
    const input = '{"id":804184974949614241,"u":{"a":[1]},"n":null,"s":"2"}\n';
    expect(await values("['#' + id, u.a[0], n ?? 'none', s + 1]", input, "--quiet")).toEqual([
      ["#804184974949614241", 1, "none", 3],
    ]);
  });

  test("tells columns from the expression's own names, strings and properties", async () => {
    const code = "[1].map((n) => Math.max(n, 2) + /c\\d/g.source + `nope $".concat(
      "{city}` + 'nor this' + ({ id }).id)[0] // end",
    );
    expect((await values(code))[0]).toBe("2c\\dnope Bathnor this007");
    expect((await values("Object.keys(row).map((key) => typeof row[key]).join()"))[1]).toBe(
      "string,undefined,number,string,boolean",
    );
  });

  test("values and names never enter the code", async () => {
    const text = "`); throw 1; //\\";
    expect(await values("[a, Object.keys(row)[1]]", `a,${text}\n${`${text},b\n`.repeat(200)}`)).toEqual(
      Array(200).fill([text, text]),
    );
  });

  test("a NaN that no empty value explains is reported", async () => {
    const result = await flatdata(["derive", "x=city*2"], "city,n\nBath,1\n,2\nYork,3\n");
    expectLine(result, 0, /2 results are not numbers .* "x", at row 2 \(line 2\)/);
    expect(result.stdout).toBe("city,n,x\nBath,1,\n,2,0\nYork,3,\n");
  });

  test.each([
    ["x=total > 5 ? totl : 0", /no column "totl".*"total"/],
    ['x=row["cost"]', /no column "cost".*city/],
    ["x=Cost $ * 2", /not a JavaScript expression.*row\["Cost \$"\]/],
    ["x=1); (2", /not a JavaScript expression/],
    ["total*2", /gives the new column no name/],
    ["total==2", /gives the new column no name/],
  ])("%s is an error before any row", async (assignment, message) => {
    const result = await flatdata(["derive", assignment], ORDERS);
    expectLine(result, 2, message);
    expect(result.stdout).toBe("");
  });

  test("what an expression throws names the row, and comes after the rows before it", async () => {
    const result = await flatdata(["derive", "x=total.toFixed(1)"], ORDERS);
    expectLine(result, 1, /"total.toFixed\(1\)" failed at row 3 \(line 3\): Cannot read/);
    expect(result.stdout).toBe("id,total,Cost $,city,paid,x\n007,1.50,10,Bath,true,1.5\n");
    expectLine(await flatdata(["derive", "x=Promise.reject(1)"], ORDERS), 1, /cannot wait/);
  });

  test("a late value that is no number is an error, whose advice works", async () => {
    const input = `n,k\n${"1,a\n".repeat(1200)}many,b\n2,c\n`;
    expectLine(
      await flatdata(["derive", "x=n+1"], input),
      1,
      /"many" in column "n" .* row 1202.*--types n:string/,
    );
    expect((await values("n+1", input, "--types", "n:string")).at(-2)).toBe("many1");
    expect((await values("n+1", input, "--skip-bad-rows", "--quiet")).slice(-2)).toEqual([2, 3]);
  });

  test("a stray text among the first numbers is reported, with advice that works", async () => {
    const input = "n,k\n1,a\n2,b\nunknown,c\n4,d\n";
    expectLine(
      await flatdata(["derive", "x=n+1"], input),
      0,
      /"n" is read as text because of "unknown".*--nulls .?,unknown/,
    );
    expect(await values("n+1", input, "--nulls", ",unknown")).toEqual([2, 3, null, 5]);
    expect(await values("n+1", input, "--types", "n:string")).toEqual(["11", "21", "unknown1", "41"]);
  });

  test.each(["id,k\n1,a\n9007199254740993,b\n", '{"id":1}\n{"id":9007199254740993}\n'])(
    "long integers are reported as text, with advice that works: %j",
    async (input) => {
      expectLine(
        await flatdata(["derive", "x=id+1"], input),
        0,
        /"id" is read as text.*id:bigint.*id:string/,
      );
      expect(await values("String(id+1n)", input, "--types", "id:bigint")).toEqual(["2", "9007199254740994"]);
      expect(await values("id+1", input, "--types", "id:string")).toEqual(["11", "90071992547409931"]);
    },
  );

  test("without code generation it says so", async () => {
    const script = `"$NODE" --disallow-code-generation-from-strings "$BIN" derive x=1 t.csv`;
    expectLine(await folderWith({ "t.csv": ORDERS }).shell(script), 1, /need code generation/);
  });
});

test("filter --js keeps the rows that meet every expression", async () => {
  const ids = async (...args) => (await flatdata(["filter", "--js", ...args], ORDERS)).stdout.match(/00\d/g);
  expect(await ids("total < 5 || city == 'York'")).toEqual(["007", "008"]);
  expect(await ids("paid // comment", "--and", "total > 5")).toEqual(["009"]);
  expect(await ids("paid", "--and", "total > 5", "--invert")).toEqual(["007", "008"]);
  expectLine(await flatdata(["filter", "--js", "city = 'York'"], ORDERS), 1, /failed at row 2.*===/);
});

test("rename takes names and numbers", async () => {
  expectQuiet(await flatdata(["rename", 'a=b,2=a,"c,d=e"'], 'a,b,"c,d"\n1.0,2,3\n'), "b,a,e\n1.0,2,3\n");
  expectLine(await flatdata(["rename", "totl=a"], ORDERS), 2, /Did you mean "total"/);
  expectLine(await flatdata(["rename", "total"], ORDERS), 2, /old=new/);
});

describe("on threads", () => {
  const rows = Array.from(
    { length: 30_000 },
    (_, id) => `${id},${id % 7 ? id / 4 : ""},${id === 25_000 ? "x" : 1},${"-".repeat(40)}\n`,
  );
  const input = `id,total,code,note\n${rows.join("")}`;

  async function alike(args) {
    const folder = folderWith({ "t.csv": input });
    const run = async (jobs) => {
      const { stdout, stderr, code } = await folder.shell(
        `FLATDATA_RANGE_BYTES=30000 flatdata ${args} t.csv -j ${jobs}`,
      );
      return { stdout, stderr, code };
    };
    const [one, three] = await Promise.all([run(1), run(3)]);
    expect({ ...three, stdout: three.stdout === one.stdout }).toEqual({ ...one, stdout: true });
    return one;
  }

  test("results and the report of NaN are those of one thread", async () => {
    const result = await alike("derive 'note=id > 28000 ? NaN : total / 3'");
    const third = (id) => (id % 7 && id <= 28000 ? id / 4 / 3 : "");
    expect(
      result.stdout === `id,total,code,note\n${rows.map((row, id) => row.replace(/-+/, third(id))).join("")}`,
    ).toBe(true);
    expectLine(result, 0, /1714 results are not numbers.* row 28003 \(line 28003\)/);
  });

  test("errors name the same row", async () => {
    expectLine(await alike("filter --js 'id < 29000 || id.a.b'"), 1, /failed at row 29002/);
    expectLine(await alike("derive 'x=code + 1'"), 1, /"x" in column "code" .* row 25002/);
  });

  test("an expression that keeps a state sees every row in order", async () => {
    expect((await alike("derive 'n=globalThis.n = (globalThis.n ?? 0) + 1'")).stdout).toMatch(/,30000\n$/);
  });
});

test.for([
  ["derive", "x="],
  ["filter", "", "--js"],
])("the first SIGINT ends an endless expression in %s", async ([command, start, ...flags]) => {
  const folder = folderWith({ "t.csv": ORDERS });
  const code = `${start}(() => { console.error("stuck"); for (;;); })()`;
  const child = startFlatdata([command, code, ...flags, "t.csv", "-o", "out.csv"], folder.path);
  const ended = outcome(child);
  await once(child.stderr, "readable");
  child.kill("SIGINT");
  expect((await ended).signal).toBe("SIGINT");
  expect(folder.list()).toEqual(["t.csv"]);
});
