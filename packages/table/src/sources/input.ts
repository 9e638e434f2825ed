import { toSource } from "@procflow/iter/engine";
import type { OpenOptions, TableSource } from "@procflow/transforms/table";
import type { TableFormat } from "../formats/format.js";
import type { SharedFile } from "../plan/plan.js";
import type { Shape } from "../plan/shape.js";

/** One file or stream of a table, with the options that read it. Nothing in it is open. */
export interface Input {
  readonly options: InputOptions;
  /** Called each time that the input is to be read from its start. */
  open(): OpenInput | Promise<OpenInput>;
  /** Frees what an input that was never opened may hold, such as the connection of a Response. */
  release?(): Promise<void>;
  /** Hears that this is now the input that is being read. */
  onTurn?(format: TableFormat, shape: Shape): void;
}

/** The checked options of a reader of any format. */
export interface InputOptions extends Omit<OpenOptions, "format"> {
  /** By default the name's extension gives it, and otherwise the content. */
  format?: string | undefined;
  /** Whether values that are not text keep their kind. */
  tags?: boolean | undefined;
  sheet?: string | number | undefined;
  onLateKey?: (() => void) | undefined;
}

/** The bytes of an input during one pass. */
export interface OpenInput extends Omit<TableSource, "onChunk"> {
  onChunk?(chunk: Uint8Array): void;
  /** How many bytes this pass has read, before any decompression. */
  readonly bytesRead: number;
  /** Whether it was shorter when it was closed than when it was opened. */
  readonly hasShrunk?: boolean;
  /** For a regular file that is open. */
  share?(): SharedFile | undefined;
  /** Ends every read, also one that waits for a silent writer. */
  close(): Promise<void>;
}

/** Opens bytes that come from a Blob, a Response, an array or a stream. */
export function openStream(source: TableSource): OpenInput {
  const open = new Set<AsyncIterator<Uint8Array | string>>();
  let isRead = false;
  const iterate = (): AsyncIterator<Uint8Array | string> => {
    const chunks = toSource(source.bytes)[Symbol.asyncIterator]();
    open.add(chunks);
    [isRead, input.bytesRead] = [true, 0];
    return {
      async next() {
        const result = await chunks.next();
        input.bytesRead += result.value?.length ?? 0;
        return result;
      },
      return: async () => (open.delete(chunks) && chunks.return?.()) || { done: true, value: undefined },
    };
  };
  const input = {
    ...source,
    bytes: { [Symbol.asyncIterator]: iterate },
    bytesRead: 0,
    async close() {
      // A stream that was never read may hold a connection or a process all the same.
      if (!isRead && !source.repeatable) iterate();
      await Promise.all([...open].map((chunks) => open.delete(chunks) && chunks.return?.()));
    },
  };
  return input;
}
