import { expect, test } from "vitest";
import * as root from "../../src/index.js";
import { enumerate, merge, pipe, range } from "../../src/index.js";
import * as op from "../../src/operators.js";

test.each([
  [() => range({ to: 1, step: 0 }), /step.*got 0/],
  [() => range({}), /to or until.*undefined/],
  [() => range({ to: 1, until: 2 }), /not both/],
  [() => enumerate(42), /iterable.*42/],
  [() => enumerate(Promise.resolve([])), /Promise/],
  [() => merge([], 7), /iterable.*7/],
  [() => enumerate([]).map("x"), /map.*"x"/],
  [() => enumerate([]).take(-1), /take.*-1/],
  [() => enumerate([]).slice(0, 1.5), /end.*1\.5/],
  [() => enumerate([]).batch(0), /size.*0/],
  [() => enumerate([]).batch(1, { maxwait: 1 }), /"maxwait".*maxWait/],
  [() => enumerate([]).tee(0), /tee.*0/],
  [() => enumerate([]).timeout(2 ** 31), /timeout.*2147483648/],
  [() => enumerate([]).concurrentMap(String, { concurrency: 0 }), /concurrency.*0/],
  [() => enumerate([]).concurrentMap(String, 4), /options.*4/],
  [() => enumerate([]).takeUntil(5), /notifier.*5/],
  [() => enumerate([]).withSignal(new AbortController()), /AbortController/],
  [() => enumerate([]).transform({}), /step.*an object/],
  [() => enumerate([]).transform(() => op.map(String)), /result of calling/],
  [() => enumerate([]).split(""), /delimiter/],
  [() => enumerate([]).writeTo(1), /target.*1/],
  [() => root.read(new URL("https://example.com/a")), /file: URL.*example/],
  [() => root.decodeText({ encoding: "klingon" }), /"klingon"/],
  [() => root.retry(() => [], { attempts: 0 }), /attempts.*0/],
  [() => pipe([], op.take(), null), /step 2.*null/],
])("a bad argument throws at the call: %s", (call, message) => expect(call).toThrow(message));

test.each([
  ["join", [1]],
  ["groupBy", ["id"]],
  ["countBy", []],
  ["toSorted", ["id"]],
  ["finalize", []],
  ["prefetch", [0]],
  ["concurrentFlatMap", [() => [], { concurrency: 0 }]],
  ["tee", [2, { maxLag: -1 }]],
  ["tee", [2, { lag: 1 }]],
  ["concurrentFlatMap", [String, { retry: {} }]],
  ["concurrentMap", [String, { retry: 3 }]],
  ["concurrentMap", [String, { retry: { tries: 3 } }]],
  ["concurrentMap", [String, { retry: { delay: "1s" } }]],
  ["concurrentMap", [String, { retry: { when: 429 } }]],
  ["concurrentUnorderedMap", [String, { rate: { limit: 5 } }]],
  ["concurrentUnorderedMap", [String, { rate: { limit: 0, per: 5 } }]],
  ["expand", [String, { onError: "skip" }]],
  ["share", [{ replay: -1 }]],
  ["share", [{ overflow: "drop" }]],
])("%s refuses %j at the call", (name, args) => {
  expect(() => enumerate([])[name](...args)).toThrow(`${name}: `);
});
