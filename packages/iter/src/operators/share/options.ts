/** Options of `share`. */
export interface ShareOptions {
  /** How many of the latest items a new reader gets first. 0 by default. */
  replay?: number;
  /** How many unread items fit in each reader's queue. 1024 by default. */
  highWaterMark?: number;
  /**
   * What happens when a reader's queue is full. With `"wait"`, the default, the source and all other readers
   * wait for it. The others affect that reader alone: it loses an item, or fails with a RangeError.
   */
  overflow?: "wait" | "drop-oldest" | "drop-newest" | "error";
  /**
   * Reads the source from now on, also while there is no reader, until it ends or the result of `share` is
   * disposed of. By default the source starts with the first reader, and is closed when the last one leaves.
   */
  keepReading?: boolean;
}
