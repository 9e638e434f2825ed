import type { ReadSettings } from "../options/reader.js";

const END_MARK = 0x1a;
const FILLERS = [0x00, 0x03, 0x04, 0x0c];
/** More than this is data, so that an endless run of NULs meets `maxRowBytes`. */
const MAX_PADDING = 2 ** 24;

/**
 * Finds the bytes that old systems and block devices put after a text. What could be padding is held back from
 * the kernel, until more input or the end shows what it is.
 */
export class Padding {
  /** How many bytes at the end of the input are held: padding, and perhaps one line end after it. */
  held = 0;
  private lineEnd = 0;
  /** The byte before those held. */
  private before = 0x0a;
  private latest = 0x0a;

  constructor(
    private readonly settings: ReadSettings,
    private readonly withFillers: boolean,
  ) {}

  /** Takes note of the next bytes. */
  see(bytes: Uint8Array): void {
    let start = bytes.length;
    // Only a run of pads and line ends at the very end can matter, and most chunks have no pad there.
    while (start > 0 && bytes.length - start < 2 && isBreak(bytes[start - 1])) start--;
    while (start > 0 && this.isPad(bytes[start - 1] as number)) start--;
    if (start > 0) {
      this.held = 0;
      this.latest = bytes[start - 1] as number;
    }
    for (let at = start; at < bytes.length; at++) this.step(bytes[at] as number);
  }

  /**
   * Whether the held bytes, at the end of the input, are padding. Writers end every row, so before a line end they
   * could be a value, unless they start with 0x1A and follow a quote, or fill a line of a table of several columns.
   */
  isPadding(first: number, columns: number): boolean {
    if (this.lineEnd === 0) return true;
    return (
      first === END_MARK && (this.before === this.settings.quote || (isBreak(this.before) && columns > 1))
    );
  }

  private isPad(byte: number): boolean {
    if (byte > END_MARK || (byte < END_MARK && !(this.withFillers && FILLERS.includes(byte)))) return false;
    return byte !== this.settings.quote && !this.settings.separator.includes(String.fromCharCode(byte));
  }

  private step(byte: number): void {
    if (this.isPad(byte)) {
      if (this.held === 0 || this.lineEnd > 0) {
        this.held = 0;
        this.lineEnd = 0;
        this.before = this.latest;
      }
      if (this.held < MAX_PADDING) this.held++;
      else this.before = byte;
    } else if (this.held > 0 && (this.lineEnd === 0 || (this.latest === 0x0d && byte === 0x0a))) {
      this.lineEnd++;
      this.held++;
    } else this.held = 0;
    this.latest = byte;
  }
}

function isBreak(byte: number | undefined): boolean {
  return byte === 0x0a || byte === 0x0d;
}
