import { expect, test } from "vitest";
import { cellsOfTexts, decideReading, Survey } from "../../src/internal.js";

/** Each row is a text, or a list of them. The first column is decided. */
function decide(rows, { decimal, dates, nulls, ...clues } = {}) {
  const table = rows.map((row) => [row].flat());
  const survey = new Survey(table[0].length, { decimal, dates, nulls });
  for (const row of table) survey.add(cellsOfTexts([row]));
  const { reading, findings } = decideReading(survey, 0, clues);
  survey.close();
  return [
    reading.type,
    reading.decimal,
    reading.dates,
    reading.unit,
    ...findings.map(({ code }) => `[${code}]`),
  ]
    .filter(Boolean)
    .join(" ");
}

test.each([
  [["1", "2.5"], {}, "number"],
  [["1.500", "2"], {}, "number"],
  [["1.500", "2"], { separator: ";" }, "number [two-decimals]"],
  [["1.500", "0.125"], { separator: ";" }, "number"],
  [["1.500", "2"], { separator: ";", decimal: "." }, "number ."],
  [
    [
      ["1.200", "0,05"],
      ["950", "0,03"],
    ],
    { separator: ";" },
    "number , [decimal]",
  ],
  [
    [
      ["1.200", "0.05"],
      ["950", "0.03"],
    ],
    { separator: ";" },
    "number",
  ],
  [[["12", "0,05"]], {}, "number ,"],
  [["1,500", "2"], {}, "number [two-decimals]"],
  [["1,500", "2.5"], {}, "number . [decimal]"],
  [["1'500", "2"], {}, "number . [decimal]"],
  [["1,5", "2.5"], {}, "number [mixed]"],
  [["192.168.100.200", "192.168.100.201"], {}, "string"],
  [["555 123 456", "555 123 457"], {}, "string"],
  [["$400.00", "($1,200.00)", "0"], {}, "amount $ [amounts]"],
  [["$1,200", "$950"], {}, "amount $ [amounts]"],
  [["€1.200", "€950"], {}, "amount € [amounts] [two-decimals]"],
  [["1.814,74 €"], {}, "amount , € [amounts] [decimal]"],
  [["5.00-", "3.00"], {}, "amount [amounts]"],
  [["$5", "€6"], {}, "number [two-units]"],
  [["A1", "B2", "Room 3"], {}, "string"],
  [["NA", "8", "80", "NA", "NA"], {}, "number [nulls]"],
  [["NA", "8"], { nulls: ["NA"] }, "number"],
  [["NA", "EU", "AF", "8"], {}, "string"],
  [["2031-01-15", "2031-02"], {}, "date"],
  [["Jan 15, 2031"], {}, "date [dates]"],
  [["15.01.2031", "01.12.2031"], {}, "date dmy [dates]"],
  [["15.01.31", "01.12.31"], {}, "date dmy [dates]"],
  [["1/15/31 2:30 PM"], {}, "date mdy [dates]"],
  [["01/02/2031"], {}, "date mdy [two-orders]"],
  [["01/02/2031"], { dates: "dmy" }, "date dmy"],
  [["01/02/2031"], { compared: ["15/06/2031"] }, "date dmy [dates]"],
  [[["01/02/2031", "15/02/2031"]], {}, "date dmy [dates]"],
  [["1.2.30", "1.10.12"], {}, "string"],
  [[...Array(1000).fill("1"), "1,5"], {}, "number"],
])("case %#", (rows, options, expected) => expect(decide(rows, options)).toBe(expected));
