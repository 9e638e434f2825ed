import { REPORT_SLOTS, SLACK } from "../assembly/contract.js";
import { instantiate } from "./kernels.js";

const PAGE = 65536;
/** Addresses stay below 2 GiB, where they cross to and from the kernels as plain integers. */
const MEMORY_LIMIT = 2 ** 31 - PAGE;
const IDLE_MACHINES = 4;
const IDLE_MEMORY_LIMIT = 16 * 2 ** 20;

/** Instantiating costs more than parsing a small input, so finished streams leave their machines here. */
const idle: Machine[] = [];

/** A buffer in a machine's memory. It moves when it grows. */
export class Region {
  at = 0;
  size = -1;
}

/** Holds views of a machine's memory. */
interface Borrower {
  dropViews(): void;
}

/** A WebAssembly instance and its memory. It serves one stream at a time. */
export class Machine {
  readonly kernels = instantiate();
  /** Views of the memory. `reserve` may replace them. */
  bytes!: Uint8Array<ArrayBuffer>;
  words!: Int32Array<ArrayBuffer>;
  doubles!: Float64Array<ArrayBuffer>;
  private reportSlots!: Float64Array;
  private readonly firstFree = align(this.kernels.freeAddress() + SLACK);
  private free = this.firstFree;
  private borrower: Borrower | undefined = undefined;

  private constructor() {
    this.renewViews();
  }

  static acquire(): Machine {
    return idle.pop() ?? new Machine();
  }

  /** Gives the machine up. Its regions must not be used again. */
  release(): void {
    this.lendTo(undefined);
    this.free = this.firstFree;
    if (idle.length < IDLE_MACHINES && this.bytes.length <= IDLE_MEMORY_LIMIT) idle.push(this);
  }

  /** The one borrower is told to drop its views when the next comes, the memory moves, or the stream ends. */
  lendTo(borrower: Borrower | undefined): void {
    this.borrower?.dropViews();
    this.borrower = borrower;
  }

  report(slot: number): number {
    const value = this.reportSlots[slot] as number;
    // As a small integer where it fits: a boxed number would slow all the code that it reaches.
    return value < 2 ** 31 ? value | 0 : value;
  }

  /** Makes room for `size` bytes and returns their address. With `keep`, the content moves along. */
  reserve(region: Region, size: number, keep = false): number {
    if (size <= region.size) return region.at;
    // Outgrown regions are not reused, so growth is steep. Pages cost nothing until they are written.
    const roomy = align(Math.max(size + (size >> 3) + 1024, Math.min(region.size * 4, size * 2 + 2 ** 26)));
    const at = this.free;
    this.growTo(at + roomy + SLACK);
    this.free = at + roomy + SLACK;
    if (keep && region.size > 0) this.bytes.copyWithin(at, region.at, region.at + region.size);
    region.at = at;
    region.size = roomy;
    return at;
  }

  private growTo(end: number): void {
    if (end <= this.bytes.length) return;
    if (end > MEMORY_LIMIT) {
      throw new RangeError(
        "A row is too large for the 2 GiB of WebAssembly memory. Split it into smaller rows.",
      );
    }
    this.lendTo(undefined);
    this.kernels.memory.grow(Math.ceil((end - this.bytes.length) / PAGE));
    this.renewViews();
  }

  private renewViews(): void {
    const { buffer } = this.kernels.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
    this.reportSlots = new Float64Array(buffer, this.kernels.reportAddress(), REPORT_SLOTS);
  }
}

function align(size: number): number {
  return Math.ceil(size / 64) * 64;
}
