import { toSource } from "../../engine/adapters/to-source.js";
import { badArgument, checkCount, checkFlag, checkOptions } from "../../engine/arguments/checks.js";
import { inReaderContext } from "../../engine/protocol/context.js";
import { createSource } from "../../engine/protocol/create-source.js";
import { RELEASE, sharingStep } from "../../engine/protocol/marks.js";
import type { Transformer } from "../../engine/protocol/protocol.js";
import { Broadcast } from "./broadcast.js";
import type { ShareOptions } from "./options.js";

const OVERFLOWS = ["wait", "drop-oldest", "drop-newest", "error"];

/**
 * Lets readers join and leave one pass at any time. Each gets the items that come after it has joined, through
 * a queue of its own. Readers that start in the same turn all get the first item. One that joins after the end
 * gets the replay and then that end or error. One that joins after the source was closed early starts a new pass.
 */
export function share<T>(options: ShareOptions = {}): Transformer<T, T> {
  checkOptions("share", options, ["replay", "highWaterMark", "overflow", "keepReading"]);
  const { replay = 0, highWaterMark = 1024, overflow = "wait", keepReading = false } = options;
  checkCount("share: replay", replay);
  checkCount("share: highWaterMark", highWaterMark);
  checkFlag("share: keepReading", keepReading);
  if (!OVERFLOWS.includes(overflow))
    throw badArgument("share: overflow", `one of ${OVERFLOWS.join(", ")}`, overflow);
  return sharingStep((input) => {
    const source = toSource(input);
    const broadcast = new Broadcast(source, { replay, highWaterMark, overflow, keepReading });
    const shared = createSource<T>(
      inReaderContext((sink) => broadcast.join(sink)),
      source,
    );
    return Object.assign(shared, { [RELEASE]: () => broadcast.release() });
  });
}
