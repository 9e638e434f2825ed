import type { Recipe, View } from "../data/recipe.js";
import { type Case, type Context, over, type Section } from "./case.js";
import { flatdata, plainValues, us } from "./contestant.js";

// The columns of the plain shape.
const [ID, DAY, STATUS, PRICE] = [0, 1, 3, 4];

/** The section on values as people write them, against the same job on the same values written plainly. */
export function writtenValueSections({ store, mb }: Context): Section[] {
  const job = (
    name: string,
    label: string,
    args: string[],
    written: Recipe,
    answer: Recipe,
    view: View,
  ): Case => ({
    id: `flatdata/written/${name}`,
    label,
    targets: [over(plainValues, 0.5)],
    async setUp() {
      const plain = await store.csv("plain", mb);
      const file = await store.file(plain, { format: "csv", ...written });
      const check = { digest: await store.digest(plain, answer, view), view };
      return {
        contestants: [
          { name: us, command: flatdata(...args, "--quiet", file), check },
          { name: plainValues, command: flatdata(...args, plain), check },
        ],
      };
    },
  });
  return [
    {
      title: "Amounts and day-first dates",
      about:
        "`stats` on a column such as `$1,234.50`, and `sort` by one such as `15.01.2031`. Each is set against the same command on plain numbers or ISO dates.",
      unit: "s",
      cases: [
        job(
          "amounts",
          "stats on amounts",
          ["stats", "--select", `c${PRICE}`, "--by", `c${STATUS}`],
          { edit: "amounts", number: PRICE },
          { format: "stats", key: STATUS, number: PRICE },
          "rounded",
        ),
        job(
          "dates",
          "sort by day-first dates",
          ["sort", `c${DAY}`],
          { edit: "day-first", key: DAY },
          { format: "sorted-by-date", key: DAY },
          ID,
        ),
      ],
    },
  ];
}
