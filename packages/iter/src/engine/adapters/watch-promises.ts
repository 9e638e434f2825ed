/** Going through this many items costs more than remembering that it was done. */
const LONG = 1024;
const watchedSizes = new WeakMap<object, number>();
const ignore = () => {};

/**
 * The promises in an array or Set are running already. One that rejects before its turn, or after the pass,
 * must not end the process: the pass reports it when it gets there.
 */
export function watchPromises(items: unknown): void {
  if (!Array.isArray(items) && !(items instanceof Set)) return;
  const size = Array.isArray(items) ? items.length : items.size;
  if (size > LONG) {
    if (watchedSizes.get(items) === size) return;
    watchedSizes.set(items, size);
  }
  for (const item of items) if (item instanceof Promise) item.catch(ignore);
}
