import { createHash } from "node:crypto";
import { foldCase } from "../steps/fold-case.js";

/** With a hash and an extension, this is well within the 255 bytes of any file system. */
const LONGEST_STEM_BYTES = 120;
/** All but letters, digits and a few marks; and of those, what hides a file, looks like a flag, or is dropped by Windows. */
const UNSAFE = /[^\p{L}\p{M}\p{N} _.,+@=-]|\p{Default_Ignorable_Code_Point}|^[ .-]|[ .]$/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** Gives distinct values distinct file names that are safe on any system, also one that ignores case or accents' forms. */
export class FileNames {
  private readonly taken = new Set<string>();

  constructor(private readonly extension: string) {}

  /** The value itself where it can be, with `%2F` for a slash and the like. One that clashes or is too long gets a hash. */
  add(value: string): string {
    const safe =
      value === "" ? "_empty" : value.slice(0, LONGEST_STEM_BYTES * 2).replace(UNSAFE, percentEncode);
    const whole = WINDOWS_DEVICE.test(safe) ? percentEncode(safe.charAt(0)) + safe.slice(1) : safe;
    const cut = whole.slice(0, new TextEncoder().encodeInto(whole, new Uint8Array(LONGEST_STEM_BYTES)).read);
    let stem = cut === whole ? whole : `${cut}~${hash(value)}`;
    while (this.taken.has(fold(stem))) stem = `${cut}~${hash(stem + value)}`;
    this.taken.add(fold(stem));
    return `${stem}.${this.extension}`;
  }
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
}

function hash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}

function fold(name: string): string {
  return foldCase(name.normalize("NFKD")).normalize("NFKD");
}
