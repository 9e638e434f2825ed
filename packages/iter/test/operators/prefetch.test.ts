import { describe, expect, test } from "vitest";
import { enumerate, range, sleep } from "../../src/index.js";
import { kinds, turn } from "../support/sources.js";

describe("prefetch", () => {
  test.each(Object.keys(kinds))("stays its count ahead of the consumer of a %s", async (kind) => {
    const probe = kinds[kind]([0, 1, 2, 3, 4, 5]);
    const reads = enumerate(probe.source)
      .prefetch(3)
      .map(() =>
        sleep(3)
          .then(turn)
          .then(() => probe.reads),
      );
    expect(await reads.collect()).toEqual([4, 5, 6, 6, 6, 6]);
  });

  test("has started on the next item before a consumer that never waits gets one", async () => {
    const log = [];
    const items = range({ to: 2 }).tap((n) => log.push(`fetch ${n}`) && sleep(1));
    await items.prefetch(1).forEach((n) => log.push(`use ${n}`));
    expect(log).toEqual(["fetch 0", "fetch 1", "use 0", "use 1"]);
  });
});
