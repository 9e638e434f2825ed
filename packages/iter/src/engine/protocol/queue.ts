/** A first-in, first-out queue with constant-time operations; `Array.shift` is linear on long arrays. */
export class Queue<T> {
  size = 0;
  private slots: (T | undefined)[] = [undefined, undefined, undefined, undefined];
  private head = 0;

  push(item: T): void {
    if (this.size === this.slots.length) this.grow();
    this.slots[(this.head + this.size++) & (this.slots.length - 1)] = item;
  }

  /** Removes the oldest item. The queue must not be empty. */
  shift(): T {
    const item = this.slots[this.head] as T;
    this.slots[this.head] = undefined;
    this.head = (this.head + 1) & (this.slots.length - 1);
    this.size--;
    return item;
  }

  /** The oldest item, left in place. */
  peek(): T | undefined {
    return this.slots[this.head];
  }

  /** The items, oldest first, left in place. */
  toArray(): T[] {
    return Array.from(
      { length: this.size },
      (_, at) => this.slots[(this.head + at) & (this.slots.length - 1)] as T,
    );
  }

  clear(): void {
    while (this.size > 0) this.shift();
  }

  private grow(): void {
    const { slots, head } = this;
    this.slots = slots.slice(head).concat(slots.slice(0, head), new Array<undefined>(slots.length));
    this.head = 0;
  }
}
