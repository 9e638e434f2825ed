import type { Recipe, Summary } from "./recipe.js";

type Row = string[];

/** The rows of each answer, worked out with arrays. */
export const summaries: Record<Summary, (header: Row, rows: Row[], recipe: Recipe) => Row[]> = {
  count: (_, rows) => [[String(rows.length)]],
  "prefix-sums": (_, rows, { key = 0, number = 0, value }) => {
    const sums = new Map<string, number>();
    for (const row of rows) {
      const prefix = (row[key] as string).slice(0, Number(value));
      sums.set(prefix, (sums.get(prefix) ?? 0) + Number(row[number]));
    }
    return [["key", "sum"], ...Array.from(sums, ([prefix, sum]) => [prefix, String(sum)])];
  },
  frequency: (header, rows, { key = 0 }) => [
    [header[key] as string, "count"],
    ...groups(rows, key).map(([value, members]) => [value, String(members.length)]),
  ],
  stats: (header, rows, { key = 0, number = 0 }) => [
    [header[key] as string, ..."column,type,count,empty,min,max,sum,mean,stddev".split(",")],
    ...groups(rows, key).map(([value, members]) => [
      value,
      header[number] as string,
      "number",
      ...statistics(members.map((row) => row[number] as string)).map(String),
    ]),
  ],
  median: (header, rows, { key = 0, number = 0 }) => [
    [header[key] as string, "median"],
    ...groups(rows, key).map(([value, members]) => [value, String(median(numbersIn(members, number)))]),
  ],
  sums: (header, rows, { key = 0, number = 0 }) => [
    [header[key] as string, "n", "sum"],
    ...groups(rows, key).map(([value, members]) => [
      value,
      String(members.length),
      String(numbersIn(members, number).reduce((a, b) => a + b, 0)),
    ]),
  ],
  dedupe: (header, rows, { key = 0 }) => [header, ...groups(rows, key).map(([, [first]]) => first as Row)],
  sorted: (header, rows, { key = 0 }) => [
    header,
    ...rows.toSorted((a, b) => Number(a[key]) - Number(b[key])),
  ],
  "sorted-by-date": (header, rows, { key = 0 }) => [
    header,
    ...rows.toSorted((a, b) => Date.parse(a[key] as string) - Date.parse(b[key] as string)),
  ],
};

function groups(rows: Row[], key: number): [string, Row[]][] {
  const found = new Map<string, Row[]>();
  for (const row of rows) {
    const value = row[key] as string;
    if (!found.get(value)?.push(row)) found.set(value, [row]);
  }
  return [...found];
}

function numbersIn(rows: Row[], column: number): Float64Array {
  return Float64Array.from(rows.filter((row) => row[column] !== "").map((row) => Number(row[column])));
}

function median(values: Float64Array): number {
  const middle = (values.sort().length - 1) / 2;
  return ((values[Math.floor(middle)] as number) + (values[Math.ceil(middle)] as number)) / 2;
}

function statistics(fields: string[]): (number | "")[] {
  const values = fields.filter((field) => field !== "").map(Number);
  const count = values.length;
  const sum = values.reduce((a, b) => a + b, 0);
  const squares = values.reduce((total, value) => total + (value - sum / count) ** 2, 0);
  const [min, max] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return [
    count,
    fields.length - count,
    min,
    max,
    sum,
    sum / count,
    count > 1 ? Math.sqrt(squares / (count - 1)) : "",
  ];
}
