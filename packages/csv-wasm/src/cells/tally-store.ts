import { Region } from "../machine.js";
import type { Workspace } from "./workspace.js";

/** Offset 0 of the heap stands for nothing. */
const HEAP_START = 8;
/** From this size on, a store takes all the room that it will ever get. */
const LARGE = 2 ** 25;
/** What a large store and the keys of its groups share. The rest of a machine's 2 GiB is for rows and for merging. */
const SHARED_ROOM = 1.3 * 2 ** 30;

/**
 * The tallies of all groups, and after them their heap, in one region. A region that grows leaves its old place
 * behind, so the number of groups that fit would otherwise depend on the size of the parts that they came in.
 */
export class TallyStore {
  heapUsed = HEAP_START;
  private readonly region = new Region();
  private tallyRoom = 0;
  private tallyBytes = 0;

  constructor(private readonly space: Workspace) {}

  get tallies(): number {
    return this.region.at;
  }

  get heap(): number {
    return this.region.at + this.tallyRoom;
  }

  /**
   * Makes the tallies `tallyBytes` long, with zeros for the new ones, and makes room for `more` bytes of heap.
   * `keyRoom` is about what the keys of the groups take. Both addresses may change.
   */
  makeRoom(tallyBytes: number, more: number, keyRoom: number): void {
    const { space, region } = this;
    const heapBytes = this.heapUsed + more;
    let room = tallyBytes > this.tallyRoom ? Math.ceil(tallyBytes / 48) * 64 : this.tallyRoom;
    // Near the end of a large store, the tallies and the heap share what is left as they share what is used.
    if (room + heapBytes > region.size && region.size > LARGE)
      room = Math.max(
        Math.floor((region.size * tallyBytes) / (tallyBytes + heapBytes) / 64) * 64,
        tallyBytes,
      );
    const [tallies, heap] = [this.tallies, this.heap];
    if (room + heapBytes > region.size) {
      const used = tallyBytes + this.heapUsed;
      const size = used > LARGE ? (SHARED_ROOM * used) / (used + keyRoom) : 0;
      space.reserve(region, Math.max(room + heapBytes, Math.floor(size)));
      space.machine.bytes.copyWithin(region.at, tallies, tallies + this.tallyBytes);
    }
    this.tallyRoom = room;
    if (this.heap !== heap) space.machine.bytes.copyWithin(this.heap, heap, heap + this.heapUsed);
    if (tallyBytes > this.tallyBytes)
      space.machine.bytes.fill(0, this.tallies + this.tallyBytes, this.tallies + tallyBytes);
    this.tallyBytes = tallyBytes;
  }

  clear(): void {
    this.tallyBytes = 0;
    this.heapUsed = HEAP_START;
  }
}
