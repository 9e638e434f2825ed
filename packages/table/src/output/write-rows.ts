import type { FormatOptions, FormatServices, RowWriter, TableFormat } from "../formats/format.js";
import type { Rows } from "../plan/rows.js";
import type { Pass } from "../run/pass.js";
import type { Sink } from "./sink.js";

/** Sends all rows of a bound pass to a sink. The caller then commits or discards the sink. */
export async function writeRows(
  pass: Pass,
  sink: Sink,
  format: TableFormat,
  options: FormatOptions,
): Promise<void> {
  const writer = await format.write(pass.shape, options, servicesOf(pass));
  let isStarted = false;
  try {
    for await (const part of pass.parts(undefined, writer.text && { writer: writer.text, sink })) {
      await sink.send(encode(writer, part, !isStarted));
      isStarted = true;
    }
    await sendEnd(writer, (views) => sink.send(views));
  } finally {
    writer.close();
  }
}

/** The bytes of some rows, as views. Before a fault in them, it gives the rows that the writer has held back. */
export function* encode(writer: RowWriter, part: Iterable<Rows>, isFirst: boolean): Generator<Uint8Array> {
  if (isFirst) yield* writer.start();
  try {
    for (const rows of part) yield* writer.write(rows);
  } catch (error) {
    yield* writer.flush?.() ?? [];
    throw error;
  }
}

/** Sends the bytes that close an output. */
export async function sendEnd(
  writer: RowWriter,
  send: (views: Iterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  const last = writer.end();
  if (Symbol.iterator in last) await send(last);
  else for await (const bytes of last) await send([bytes]);
}

export function servicesOf(pass: Pass): FormatServices {
  return {
    notation: pass.settings.notation,
    tell: (notice) => pass.settings.tell(notice),
    createSpill: () => pass.createSpill(),
  };
}
