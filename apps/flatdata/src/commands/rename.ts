import { rename } from "@procflow/table/internal";
import { parseRenamings } from "../syntax/assignments.js";
import { verb } from "../verb.js";

export const renameCommand = verb({
  name: "rename",
  summary: "Give columns new names",
  operand: ["<old=new,…>", "each column's name or number, and its new name"],
  examples: ["total=amount,3=town orders.csv", `'"Total, net=net"' orders.csv`],
  rows: "copies",
  steps(_, list) {
    return [
      {
        bind(shape, context) {
          const { columns, names } = parseRenamings(list, shape);
          return rename(() => columns, names).bind(shape, context);
        },
      },
    ];
  },
});
