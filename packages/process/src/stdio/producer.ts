/** What an output needs of the command behind it. */
export interface Producer {
  /** The error for a reader, if the command has no output to read. */
  readonly absence?: Error;
  /** Called whenever the reader wants more. */
  start(): void;
  /** Settles as the reader's pass should, once every byte is delivered. */
  verdict(): Promise<void>;
  /** Whether the output is all that the command meant to print, even if it failed. Asked after `verdict`. */
  printedAll?(): boolean;
  /** Called after `stop` if the reader had begun to read. */
  readerLeft?(): void;
  /** Called when the reader has gone. */
  stop(): Promise<void> | undefined;
}
