import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { fromJsonToRows } from "../../src/json/from-json.js";
import { chunked, outcome } from "./chunking.js";

const input = '{"n":1}\n\n{"n":"x"}\n{"n":3}\n';
const read = (options) => outcome(fromJsonToRows(options)(chunked(input, 99)));

const zod = z.object({ n: z.number().transform((n) => n * 2) });
const zodAsync = z.object({ n: z.number().transform(async (n) => n * 2) });
const standard = v.object({
  n: v.pipe(
    v.number(),
    v.transform((n) => n * 2),
  ),
});
const standardAsync = v.objectAsync({
  n: v.pipeAsync(
    v.number(),
    v.transformAsync(async (n) => n * 2),
  ),
});

test.each([zod, zodAsync])("Zod's own error is thrown (%#)", async (schema) => {
  const { items, error } = await read({ schema });
  expect(items).toEqual([{ n: 2 }]);
  expect(error).toBeInstanceOf(z.ZodError);
});

test.each([standard, standardAsync])(
  "a Standard Schema's issues become a ParseError (%#)",
  async (schema) => {
    const { items, error } = await read({ schema });
    expect(items).toEqual([{ n: 2 }]);
    expect(error).toMatchObject({
      code: "schema",
      row: 2,
      line: 3,
      message: expect.stringContaining("(n: "),
    });
  },
);

test.each([zod, zodAsync, standard, standardAsync])(
  "onError skips what a schema refuses (%#)",
  async (schema) => {
    const errors = [];
    expect(await read({ schema, onError: (error) => errors.push(error) })).toEqual({
      items: [{ n: 2 }, { n: 6 }],
    });
    expect(errors).toMatchObject([{ code: "schema", line: 3, cause: { issues: [{}] } }]);
  },
);

test("an error thrown by onError ends the stream", async () => {
  const stop = new Error("stop");
  const onError = () => {
    throw stop;
  };
  expect(await read({ schema: standardAsync, onError })).toEqual({ items: [{ n: 2 }], error: stop });
});

test("values after the sample pass as they are", async () => {
  expect((await read({ schema: zod, sampleSize: 1 })).items).toEqual([{ n: 2 }, { n: "x" }, { n: 3 }]);
  expect((await read({ schema: zod, sampleSize: 0 })).items[0]).toEqual({ n: 1 });
});

test("only the values that are asked for reach the schema", async () => {
  let calls = 0;
  for await (const _ of fromJsonToRows({ schema: { parse: () => calls++ } })(chunked(input, 99))) break;
  expect(calls).toBe(1);
});

test("something that is not a schema is refused at the call", () => {
  expect(() => fromJsonToRows({ schema: {} })).toThrow(/schema/);
});
