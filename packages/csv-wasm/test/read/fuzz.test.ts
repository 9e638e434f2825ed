// For a long run: FUZZ_SECONDS=600 FUZZ_SEED=7 pnpm vitest run fuzz
import fc from "fast-check";
import { expect, test } from "vitest";
import { CHUNK_SIZES, parseEvents, toBytes, writeAll } from "../drive.js";
import { INVALID, referenceParse } from "../reference.js";

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const seed = Number(process.env.FUZZ_SEED ?? 1);
const runs = seconds
  ? { seed, numRuns: 1e9, interruptAfterTimeLimit: (seconds * 1000) / 6 }
  : { seed, numRuns: 2500 };
const timeout = seconds * 1000 + 60_000;

const plain = ["a", "word", "some longer text that fills a vector", "é", "東京", "🙂", "\ufffd", "\0", "7"];
const marks = [",", ",", '"', '""', "\n", "\r\n", "\r", " ", "\t", ";", "#", "//", "\\", "'", "sep="];
const textOf = (tokens, maxLength) =>
  fc.array(fc.constantFrom(...tokens), { maxLength, size: "max" }).map((list) => list.join(""));

const regularField = fc.oneof(
  textOf(plain, 2),
  textOf([...plain, ...marks], 5).map((text) => `"${text.replaceAll('"', '""')}"`),
);
const regularRow = fc
  .tuple(fc.array(regularField, { minLength: 1, maxLength: 4 }), fc.constantFrom("\n", "\r\n", "\r"))
  .map(([fields, end]) => fields.join(",") + end);
const noise = textOf([...plain, ...marks, ...marks, INVALID], 8);
const mostlyRegular = fc
  .array(fc.oneof({ arbitrary: regularRow, weight: 5 }, { arbitrary: noise, weight: 1 }), {
    maxLength: 25,
    size: "max",
  })
  .map((parts) => parts.join(""));

const options = fc
  .record(
    {
      separator: fc.constantFrom(",", ",", ";", " ", "\t"),
      quote: fc.constantFrom('"', '"', "'", false),
      escape: fc.constant("\\"),
      comment: fc.constantFrom("#", "//", "é"),
      trimLeadingSpace: fc.boolean(),
      lazyQuotes: fc.boolean(),
      strict: fc.boolean(),
      ragged: fc.boolean(),
      skipBlankLines: fc.boolean(),
      skipLines: fc.nat(2),
      fieldsPerRecord: fc.constantFrom(-1, -1, 0, 2, 3),
    },
    { requiredKeys: [] },
  )
  .filter(({ strict, lazyQuotes }) => !(strict && lazyQuotes));

function agrees(text, chosen, invalidByte, oddSize) {
  const bytes = toBytes(text, invalidByte);
  const all = referenceParse(text, chosen);
  const firstFault = all.findIndex((event) => !Array.isArray(event));
  for (const size of [...CHUNK_SIZES, oddSize]) {
    expect(JSON.stringify(parseEvents(bytes, { ...chosen, size, skip: true }))).toBe(JSON.stringify(all));
  }
  expect(parseEvents(bytes, chosen)).toEqual(firstFault < 0 ? all : all.slice(0, firstFault + 1));
}

test.each([
  ["mostly regular rows", mostlyRegular],
  ["noise", textOf([...plain, ...marks, ...marks, INVALID], 80)],
])("the kernels agree with the reference parser on %s", { timeout }, (_, texts) => {
  const invalidByte = fc.constantFrom(0xe9, 0xf8, 0xfd, 0xc0);
  const chosen = fc.oneof(fc.constant({}), fc.constant({ lazyQuotes: true }), options, options);
  check(fc.property(texts, chosen, invalidByte, fc.integer({ min: 3, max: 300 }), agrees));
});

const finds = ["||", "|", "¬", "®", "\ufeff", "\x1a", "\0", "  ", "\\N", "\\", "n", "0", "\n", "\n", "\t"];
const codes = ["\\303\\251", "\\xc3", "\\xA9", "\\101", "\\x", "\\.\n", "\\f", "\\v", "\\777"];
const dialects = [
  {},
  {},
  { dialect: "mysql" },
  { dialect: "postgres" },
  { escape: "mysql" },
  ...["||", "¬", ", ", " | ", "whitespace"].map((separator) => ({ separator })),
];
const further = fc.record(
  {
    maxFields: fc.constantFrom(1, 3, 200),
    skipSpaceLines: fc.constant(true),
    dropNulPadding: fc.constant(true),
    tags: fc.constant(true),
  },
  { requiredKeys: [] },
);
const narrowings = fc.oneof(
  fc.constant({}),
  fc.constant({ countOnly: true }),
  fc.record({ select: fc.array(fc.nat(4), { minLength: 1, maxLength: 4 }) }),
);

test("they agree on every dialect, on the places of rows, and on what narrowing keeps", { timeout }, () => {
  const oddities = textOf([...plain, ...marks, ...finds, ...finds, ...codes, INVALID], 5);
  const lines = fc.constantFrom(" \n", "\ufeff", "\n", `${" ".repeat(70)}\r\n`, "\x1a\r\n");
  const texts = fc.array(fc.oneof({ arbitrary: regularRow, weight: 4 }, oddities, lines), {
    maxLength: 25,
    size: "max",
  });
  const property = fc.property(
    texts,
    fc.constantFrom(...dialects),
    fc.oneof(fc.constant({}), options),
    further,
    narrowings,
    fc.integer({ min: 2, max: 300 }),
    (parts, dialect, usual, more, narrowing, oddSize) => {
      const { separator, quote, escape: _, ...shared } = usual;
      const chosen = { ...(dialect.dialect ? shared : usual), ...dialect, ...more };
      const between = dialect.dialect
        ? "\t"
        : dialect.separator === "whitespace"
          ? " \t"
          : (dialect.separator ?? ",");
      agreesOnPlaces(parts.join("").replaceAll(",", between), chosen, narrowing, [1, oddSize, Infinity]);
    },
  );
  check(property);
});

test("they agree on long texts, in which plain stretches and others take turns", { timeout }, () => {
  const fillers = [
    "1,plain,row\n",
    "é,東京,x\n",
    "1,2,3\r\n",
    '"a\nb",2,3\n',
    `${"long ".repeat(200)},b,c\n`,
  ];
  const stretch = fc
    .tuple(fc.constantFrom(...fillers), fc.nat(3000), fc.oneof(regularRow, regularRow, noise))
    .map(([row, length, odd]) => row.repeat(Math.ceil(length / row.length)) + odd);
  const chosen = fc.constantFrom(
    {},
    { fieldsPerRecord: 3, ragged: true },
    { skipSpaceLines: true },
    { maxFields: 200 },
  );
  const property = fc.property(
    fc.array(stretch, { maxLength: 5 }),
    chosen,
    narrowings,
    (parts, own, narrowing) => agreesOnPlaces(parts.join(""), own, narrowing, [4099, Infinity]),
  );
  check(property, 120);
});

test("they agree on rows without quotes, wherever in a block their CRLFs fall", { timeout }, () => {
  const row = fc
    .array(fc.nat(40), { minLength: 1, maxLength: 4 })
    .map((lengths) => `${lengths.map((length) => "abcdefghij".repeat(4).slice(0, length)).join(",")}\r\n`);
  const odd = fc.constantFrom("\r\n", "\n", "\r", "a\n", "a\rb", "\r\r\n", " \r\n", '"', "é", INVALID);
  const property = fc.property(
    fc.array(fc.oneof({ arbitrary: row, weight: 15 }, odd), { maxLength: 40, size: "max" }),
    fc.constantFrom(
      {},
      { skipBlankLines: false },
      { fieldsPerRecord: 1 },
      { fieldsPerRecord: 4, ragged: true },
      { skipSpaceLines: true },
    ),
    narrowings,
    fc.integer({ min: 60, max: 400 }),
    (parts, own, narrowing, size) => agreesOnPlaces(parts.join(""), own, narrowing, [size, Infinity]),
  );
  check(property);
});

function agreesOnPlaces(text, chosen, { select, countOnly }, sizes) {
  const places = [];
  const kept = (row) => (countOnly ? [] : (select?.map((index) => row[index] ?? "") ?? row));
  const whole = referenceParse(text, chosen, places);
  const events = whole.map((event) => (Array.isArray(event) ? kept(event) : event));
  const rows = whole.filter(Array.isArray);
  const anyWidth = (chosen.fieldsPerRecord ?? (chosen.strict ? 0 : -1)) < 0;
  const wide = rows.findIndex((row) => row.slice(rows[0].length).some(Boolean));
  const format = chosen.dialect ? "tsv" : "csv";
  for (const size of sizes) {
    const found = [];
    const surplus = [];
    const all = parseEvents(toBytes(text), {
      ...chosen,
      select,
      countOnly,
      format,
      size,
      skip: true,
      places: found,
      onSurplus: (place) => surplus.push(place),
    });
    expect(surplus).toEqual(select && anyWidth && wide >= 0 ? [places[wide]] : []);
    expect(JSON.stringify([all, found])).toBe(JSON.stringify([events, places]));
  }
}

test("damaged bytes of any format give the same rows and faults at every cut", { timeout }, () => {
  const rows = fc.array(
    fc.array(textOf([...plain, ",", '"', "\t", "\\", "\n"], 3), { minLength: 1, maxLength: 4 }),
    { maxLength: 12 },
  );
  const formats = fc.constantFrom(
    ["csv", {}],
    ["tsv", { dialect: "escaped" }],
    ["tsv", { dialect: "quoted" }],
    ["record", {}],
    ["lazyrow", {}],
  );
  const damage = fc.array(fc.tuple(fc.nat(400), fc.nat(255)), { maxLength: 4 });
  const limit = fc.option(fc.integer({ min: 1, max: 150 }), { nil: undefined });
  const property = fc.property(
    rows,
    formats,
    damage,
    limit,
    (table, [format, dialect], changes, maxRowBytes) => {
      const bytes = writeAll(
        table.filter((row) => row.length > 1 || row[0]),
        format,
        dialect,
      );
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const [first, ...others] = CHUNK_SIZES.map((size) =>
        JSON.stringify(parseEvents(bytes, { format, ...dialect, maxRowBytes, size, skip: true })),
      );
      for (const other of others) expect(other).toBe(first);
    },
  );
  check(property);
});

function check(property, numRuns = runs.numRuns) {
  const result = fc.check(property, seconds ? runs : { ...runs, numRuns });
  if (seconds) console.log(`${result.numRuns} inputs`);
  expect(result.failed, fc.defaultReportMessage(result)).toBe(false);
}
