// Items that are each awaited: concurrent calls, and a producer that pushes to a reader.

interface Params {
  count: number;
}

export async function concurrentMap({ count }: Params) {
  const { enumerate } = await import("@procflow/iter");
  const numbers = upTo(count);
  return () => sum(enumerate(numbers).concurrentMap(double, { concurrency: 16 }));
}

export async function pMap({ count }: Params) {
  const { pMapIterable } = await import("p-map");
  const numbers = upTo(count);
  return () => sum(pMapIterable(numbers, double, { concurrency: 16 }));
}

export async function bridge({ count }: Params) {
  const { WritableIterable } = await import("@procflow/writable");
  return async () => {
    const queue = new WritableIterable<number>();
    const total = sum(queue);
    for (let i = 0; i < count; i++) await queue.write(i);
    await queue.close();
    return total;
  };
}

// It has no backpressure, so there is nothing to await, and it queues every item.
export async function itPushable({ count }: Params) {
  const { pushable } = await import("it-pushable");
  return () => {
    const queue = pushable<number>({ objectMode: true });
    const total = sum(queue);
    for (let i = 0; i < count; i++) queue.push(i);
    queue.end();
    return total;
  };
}

const upTo = (length: number) => Array.from({ length }, (_, i) => i);
const double = async (n: number) => n * 2;

async function sum(numbers: AsyncIterable<number>) {
  let total = 0;
  for await (const n of numbers) total += n;
  return total;
}
