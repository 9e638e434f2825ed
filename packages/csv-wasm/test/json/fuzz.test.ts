// JSON_FUZZ_SECONDS=600 runs these for that long in all, with new seeds.
import { ok, deepStrictEqual as same } from "node:assert";
import fc from "fast-check";
import { test } from "vitest";
import { every, KINDS, read } from "../json-drive.js";

const seconds = Number(process.env.JSON_FUZZ_SECONDS ?? 0);
const PROPERTIES = 7;

function holds(name, arbitraries, check) {
  const limit = (seconds * 1000) / PROPERTIES;
  const long = { numRuns: Infinity, interruptAfterTimeLimit: limit };
  test(name, { timeout: limit + 120_000 }, () => {
    let runs = 0;
    const property = fc.property(...arbitraries, (...values) => {
      runs++;
      check(...values);
    });
    fc.assert(property, seconds ? long : { seed: 15, numRuns: 100 });
    if (seconds) console.log(`${name}: ${runs} inputs`);
  });
}

// JSON as trees of tokens, so that the text can be anything that JSON.stringify would not write.
const space = fc.constantFrom("", "", "", " ", "\n", "\r\n", "\t", `\n${" ".repeat(17)}`);
// biome-ignore format: a list
const piece = fc.constantFrom(
  "a", "b", " ", ".", "é", "€", "😀", "\ufeff", "\x7f", "[", "}", ",", ":", "fourteen bytes", '\\"', "\\\\", "\\/",
  "\\n", "\\b", "\\f", "\\r", "\\t", "\\u0000", "\\u0061", "\\u00E9", "\\u20ac", "\\ud83d\\uDE00",
);
const string = fc.array(piece, { maxLength: 5 }).map((pieces) => `"${pieces.join("")}"`);
const key = fc.oneof(fc.constantFrom('"a"', '"b"', '"\\u0061"', '"a.b"', '"7"', '"__proto__"'), string);
// biome-ignore format: a list
const bare = fc.constantFrom(
  "true", "false", "null", "0", "-0", "7", "-12", "0.5", "1.50", "1e5", "2E-3", "-0.0e+10", "1".repeat(40),
);
const { value, object } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, fc.oneof(bare, string), bare, tie("array"), tie("object")),
  array: fc.array(tie("value"), { maxLength: 3 }).map((items) => ({ items })),
  object: fc.array(fc.tuple(key, tie("value")), { maxLength: 4 }).map((members) => ({ members })),
}));
const spaces = fc.array(space, { minLength: 1, maxLength: 5 });

function tokens(tree) {
  if (typeof tree === "string") return [tree];
  const parts = tree.items?.map(tokens) ?? tree.members.map(([name, item]) => [name, ":", ...tokens(item)]);
  const [open, close] = tree.items ? "[]" : "{}";
  return [open, ...parts.flatMap((part, index) => (index > 0 ? [",", ...part] : part)), close];
}

function write(tree, gaps = [""]) {
  return tokens(tree)
    .map((token, index) => (index > 0 ? gaps[index % gaps.length] : "") + token)
    .join("");
}

/** The cell of a value's text, as `showCells` shows it. */
function taggedCell(text) {
  if (text === undefined || text === "null") return `<${text ?? "missing"}>`;
  if (text[0] === '"') return JSON.parse(text);
  return (/^[[{]/.test(text) ? "&" : /^[tf]/.test(text) ? "?" : "#") + text;
}

// biome-ignore format: a list
const junk = fc.constantFrom(...'[]{},:"\\ \n01-.eEtu\x00\x1f', "", "null", "\ufeff", "\\ud800", [0xff], [0xc3], [0xed, 0xa0, 0x80]);
const damages = fc.array(fc.tuple(fc.nat(), fc.nat(2), junk), { maxLength: 2 });

function damage(text, edits) {
  return edits.reduce((bytes, [place, removed, added]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);
  }, Buffer.from(text));
}

/** The value in a list of one, or undefined. */
function parsed(bytes) {
  try {
    return [JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes))];
  } catch {
    return undefined;
  }
}

/** Reads at once, byte by byte, and with each one cut. All must agree. */
function readAnyCut(kind, input, options) {
  const whole = read(kind, input, options);
  const offsets = every(1, input);
  for (const cuts of [offsets, ...offsets.slice(-160).map((cut) => [cut])]) {
    const { events, doubts } = read(kind, input, { ...options, cuts });
    same([events, doubts], [whole.events, whole.doubts], `cut at ${cuts}`);
  }
  return whole;
}

holds(
  "values in any layout are those of JSON.parse",
  [fc.array(value, { maxLength: 4 }), spaces],
  (trees, gaps) => {
    const between = (tree) => (typeof tree === "string" && tree[0] !== '"' ? " " : gaps[0]);
    const text = trees.map((tree) => write(tree, gaps) + between(tree)).join("");
    const { items, error } = readAnyCut("values", text, { array: false });
    same([items, error], [trees.map((tree) => JSON.parse(write(tree))), undefined]);
    same(
      readAnyCut("lines", text, { array: false }).items,
      trees.map((tree) => write(tree)),
    );
  },
);

holds(
  "a damaged value is taken only if JSON.parse takes it",
  [value, spaces, damages],
  (tree, gaps, edits) => {
    const inner = damage(write(tree, gaps), edits);
    for (const [before, after, options] of [
      ['{"a":', "}", { array: false }],
      ["[", "]", { array: false }],
      ["[[", "]]", { array: true }],
      ['{"skip":', ',"rows":[[1]]}', { path: "rows" }],
    ]) {
      const bytes = Buffer.concat([Buffer.from(before), inner, Buffer.from(after)]);
      const expected = parsed(bytes);
      // A bracket too many can make two sound values of one.
      if (!expected && edits.some(([, , added]) => "[]{}".includes(added[0]))) continue;
      for (const kind of KINDS) {
        for (const flatten of [false, true]) {
          const { error } = read(kind, bytes, {
            ...options,
            flatten,
            cuts: every(1 + (bytes.length % 7), bytes),
          });
          if (!expected) ok(error, `${kind} took it`);
          else ok(!["invalid-json", "invalid-utf8", "truncated"].includes(error?.code), error?.message);
        }
      }
    }
  },
);

holds(
  "objects become the cells of a plain reference",
  [fc.array(object, { maxLength: 5 }), spaces, fc.boolean()],
  (trees, gaps, flatten) => {
    const leaves = ({ members }, prefix = "") =>
      members.flatMap(([name, item]) =>
        flatten && item.members?.length
          ? leaves(item, `${prefix}${JSON.parse(name)}.`)
          : [[prefix + JSON.parse(name), write(item)]],
      );
    const cell = (text = "null") => (text === "null" ? "" : text[0] === '"' ? JSON.parse(text) : text);
    const all = trees.flatMap((tree) => leaves(tree));
    const names = [...new Set(all.map(([name]) => name))];
    const isHollow = (name) =>
      all.every(([other, text]) => other !== name || text === "null" || text === "{}");
    const columns = names.filter(
      (name) => !(flatten && isHollow(name) && names.some((other) => other.startsWith(`${name}.`))),
    );
    const rows = trees.map((tree) => leaves(tree).filter(([name]) => columns.includes(name)));
    const sound = rows.filter((row) => !flatten || new Map(row).size === row.length);
    const table = [columns, ...sound.map((row) => columns.map((name) => cell(new Map(row).get(name))))];

    const reply = {
      members: [
        ['"a"', { items: trees }],
        ['"d"', { members: [['"\\u0061"', { items: trees }]] }],
      ],
    };
    for (const [text, options] of [
      [trees.map((tree) => write(tree, gaps)).join(gaps[0]), {}],
      [write({ items: trees }, gaps), { array: true }],
      [write(reply, gaps), { path: "d.a" }],
    ]) {
      same(read("keys", text, { ...options, flatten, cuts: every(3, text) }).items, columns);
      const { items, skipped, error } = readAnyCut("rows", text, {
        ...options,
        flatten,
        columns,
        skips: true,
      });
      same(
        [items, skipped.length, error],
        [columns.length ? table : [], rows.length - sound.length, undefined],
      );
      const tagged = read("cells", text, {
        ...options,
        flatten,
        columns,
        skips: true,
        tags: true,
        cuts: every(5, text),
      });
      const lines = [
        columns,
        ...sound.map((row) => columns.map((name) => taggedCell(new Map(row).get(name)))),
      ];
      same(tagged.items.join(""), columns.length ? lines.map((line) => `${line.join("|")}\n`).join("") : "");
    }
  },
);

holds(
  "damaged input gives the same at every cut",
  [
    fc.array(fc.oneof(object, value), { maxLength: 3 }),
    spaces,
    damages,
    fc.constantFrom(...KINDS),
    fc.constantFrom({}, { array: false }, { array: true }, { path: "a" }),
    fc.record({ skips: fc.boolean(), flatten: fc.boolean(), maxRowBytes: fc.constantFrom(12, 1e6, 1e6) }),
  ],
  (trees, gaps, edits, kind, layout, options) => {
    const page = layout.path
      ? {
          members: [
            ['"b"', trees[0] ?? "1"],
            ['"a"', { items: trees }],
          ],
        }
      : { items: trees };
    const tops = layout.array || layout.path ? [page, page] : trees;
    const bytes = damage(tops.map((tree) => write(tree, gaps)).join("\n"), edits);
    const { error, skipped } = readAnyCut(kind, bytes, { ...layout, ...options });
    for (const { message } of [...skipped, ...(error ? [error] : [])])
      ok(!/undefined|\p{Cc}/u.test(message), message);
  },
);

holds(
  "a cut line costs only itself",
  [fc.array(fc.tuple(object, fc.option(fc.nat(), { freq: 2 })), { maxLength: 8 })],
  (entries) => {
    const lines = entries.map(([tree, cut]) => {
      const bytes = Buffer.from(write(tree));
      return cut === null ? bytes : bytes.subarray(0, 1 + (cut % (bytes.length - 1)));
    });
    const bytes = Buffer.concat(lines.flatMap((line) => [line, Buffer.from("\n")]));
    const { items, skipped, error } = readAnyCut("values", bytes, { array: false, skips: true });
    const bad = entries.flatMap(([, cut], index) => (cut === null ? [] : index + 1));
    same(
      [items, skipped.map(({ line }) => line), error],
      [lines.flatMap((line) => parsed(line) ?? []), bad, undefined],
    );
  },
);

holds(
  "a damaged array is refused, or gives the items of JSON.parse",
  [fc.array(value, { maxLength: 4 }), spaces, damages],
  (trees, gaps, edits) => {
    const bytes = Buffer.concat([
      Buffer.from("["),
      damage(write({ items: trees }, gaps).slice(1, -1), edits),
      Buffer.from("]"),
    ]);
    const expected = parsed(bytes);
    const { items, error } = readAnyCut("values", bytes, { array: true });
    if (expected) same([items, error], [expected[0], undefined]);
    else ok(error || /\][\s\ufeff]*\[/.test(bytes.toString()), "it was taken");
  },
);

const numeral = fc.oneof(
  {
    arbitrary: fc.constantFrom("0", "-0", "7", "-12", "0.5", "100.001", "-0.25", "1".repeat(70)),
    weight: 40,
  },
  bare,
  fc.string({ unit: fc.constantFrom(..."001-., "), maxLength: 5 }),
);

holds(
  "a long run of numbers is checked as JSON.parse does",
  [fc.array(numeral, { minLength: 8, maxLength: 60 }), fc.constantFrom(",", ", ")],
  (items, comma) => {
    const text = `[${items.join(comma)}]`;
    const expected = parsed(Buffer.from(text)) ? [text.replaceAll(" ", "")] : [];
    for (const cuts of [[], every(41, text)])
      same(read("lines", text, { array: false, cuts }).items, expected);
  },
);
