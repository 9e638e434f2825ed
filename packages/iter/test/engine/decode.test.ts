import { expect, test, vi } from "vitest";
import { createSource, decodeWith } from "../../src/engine.js";
import { enumerate, sleep } from "../../src/index.js";
import { drain } from "../support/sources.js";

test("timers run while a decoder gives only empty batches", async () => {
  let awake = false;
  void sleep(1).then(() => {
    awake = true;
  });
  function* write() {
    while (!awake) yield [];
    yield ["item"];
  }
  expect(
    await enumerate([0])
      .transform(decodeWith(() => ({ write, end: () => [] })))
      .collect(),
  ).toEqual(["item"]);
});

test("an error that waits behind the last line is told if the reader leaves, and only then", async () => {
  const unheard = vi.fn();
  const error = Object.assign(new Error("exit 3"), { [Symbol.for("procflow.unheard")]: unheard });
  const command = createSource((sink) => ({
    resume: () => sink.push("x") && sink.fail(error, true),
    close: () => undefined,
  }));
  expect(await drain(enumerate(command).lines)).toEqual({ items: ["x"], error });
  expect(unheard).not.toHaveBeenCalled();
  expect(await enumerate(command).lines.first).toBe("x");
  expect(unheard).toHaveBeenCalledOnce();
});
