// Chains of operators over numbers in memory.

interface Params {
  chain: "filter-map-reduce" | "reduce" | "flat-map";
  afterOthers: boolean;
}

/** The untimed callbacks give values of many types, on purpose, so these signatures hold only for the timed ones. */
interface Callbacks {
  keep(n: number): boolean;
  change(n: number): number;
  add(sum: number, n: number): number;
  expand(list: number[]): number[];
}

export async function procflow(params: Params) {
  const { enumerate } = await import("@procflow/iter");
  return job(params, {
    "filter-map-reduce": ({ keep, change, add }) =>
      enumerate(numbers).filter(keep).map(change).reduce(add, 0),
    reduce: ({ add }) => enumerate(numbers).reduce(add, 0),
    "flat-map": ({ expand, add }) => enumerate(lists).flatMap(expand).reduce(add, 0),
  });
}

export async function rxjs(params: Params) {
  const { filter, from, lastValueFrom, map, mergeMap, reduce } = await import("rxjs");
  return job(params, {
    "filter-map-reduce": ({ keep, change, add }) =>
      lastValueFrom(from(numbers).pipe(filter(keep), map(change), reduce(add, 0))),
    reduce: ({ add }) => lastValueFrom(from(numbers).pipe(reduce(add, 0))),
    "flat-map": ({ expand, add }) => lastValueFrom(from(lists).pipe(mergeMap(expand), reduce(add, 0))),
  });
}

export async function most(params: Params) {
  const { from } = (await import("most")).default;
  return job(params, {
    "filter-map-reduce": ({ keep, change, add }) => from(numbers).filter(keep).map(change).reduce(add, 0),
    reduce: ({ add }) => from(numbers).reduce(add, 0),
    "flat-map": ({ expand, add }) => from(lists).map(expand).flatMap(from).reduce(add, 0),
  });
}

const numbers = Array.from({ length: 1000 }, (_, i) => i);
const lists = Array.from({ length: 100 }, (_, i) => numbers.slice(i, i + 100));

const timed: Callbacks = {
  keep: (n) => n % 2 === 0,
  change: (n) => n + 1,
  add: (sum, n) => sum + n,
  expand: (list) => list,
};

// In a real program an operator sees many callbacks, and the engine then stops inlining them.
const others: (Omit<Callbacks, "change" | "expand"> & {
  change(n: number): unknown;
  expand(list: number[]): unknown[];
})[] = [
  {
    keep: (n) => n > 10,
    change: (n) => n * 2,
    add: (a, n) => Math.max(a, n),
    expand: (list) => list.slice(1),
  },
  { keep: (n) => n % 3 === 0, change: (n) => `${n}`, add: (a) => a + 1, expand: (list) => list.slice(50) },
  { keep: (n) => n < 900, change: (n) => n / 3, add: (a, n) => a - n, expand: (list) => [list.length] },
  { keep: (n) => n !== 7, change: (n) => ({ n }), add: (_, n) => n, expand: (list) => list.map(String) },
  { keep: (n) => n % 5 > 1, change: (n) => -n, add: (a, n) => a ^ n, expand: (list) => list.slice(0, 9) },
];

async function job(
  { chain, afterOthers }: Params,
  chains: Record<Params["chain"], (callbacks: Callbacks) => Promise<number>>,
) {
  for (let round = 0; afterOthers && round < 20; round++) {
    for (const callbacks of others)
      for (const run of Object.values(chains)) await run(callbacks as Callbacks);
  }
  const run = chains[chain];
  return () => run(timed);
}
