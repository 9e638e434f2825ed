import { expect, test } from "vitest";
import { range } from "../../src/index.js";

test.each([
  [{ to: 3 }, [0, 1, 2]],
  [{ from: 1, until: 3 }, [1, 2, 3]],
  [{ from: 3, to: 0, step: -1 }, [3, 2, 1]],
  [{ from: 3, until: 0, step: -2 }, [3, 1]],
  [{ from: 3, to: 0 }, []],
  [{ until: 0 }, [0]],
  [{ until: 0.3, step: 0.1 }, [0, 0.1, 0.2, 3 * 0.1]],
  [{ to: 2.1, step: 0.7 }, [0, 0.7, 1.4]],
  [{ to: -Infinity }, []],
])("range(%o)", async (options, expected) => {
  expect(await range(options).collect()).toEqual(expected);
});
