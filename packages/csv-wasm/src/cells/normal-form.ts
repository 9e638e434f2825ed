import { HAS_TAGS, MAY_BE_DECOMPOSED } from "../../assembly/cells/contract.js";
import { NO_FIELDS } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import { decodeUtf8, encodeUtf8 } from "../utf8.js";
import { type KeyTypes, spellValues } from "./value-form.js";
import type { Span, Workspace } from "./workspace.js";

/** Spells keys in one way: without tags, in Unicode normal form C, and with one spelling for each value of `types`. */
export class NormalForm {
  private readonly untagged = new Region();
  private readonly composed = new Region();
  private readonly respelled = new Region();
  private readonly types: KeyTypes | undefined;

  constructor(
    private readonly space: Workspace,
    types?: KeyTypes,
  ) {
    this.types = types?.some(Boolean) ? types : undefined;
  }

  /** The span itself if its cells are spelled so already, or else a copy that is valid until the next call. */
  of(cells: Span): Span {
    const { space } = this;
    const end = cells.at + cells.length;
    const traits = space.kernels.spellingTraits(cells.at, end);
    let span = cells;
    if (traits & HAS_TAGS) {
      const at = space.reserve(this.untagged, cells.length);
      space.machine.bytes.copyWithin(at, cells.at, end);
      span = { at, length: space.kernels.dropTags(at, at + cells.length, 0) - at };
    }
    const values = this.types && spellValues(space.view(span.at, span.length), this.types);
    if (values) span = space.put(values, this.respelled);
    const composed = traits & MAY_BE_DECOMPOSED ? compose(space.view(span.at, span.length)) : undefined;
    return composed ? space.put(composed, this.composed) : span;
  }
}

/** The cells in normal form C, or undefined if they are in it. */
function compose(cells: Uint8Array): Uint8Array | undefined {
  // Each end of a cell becomes one U+FFFD, which combines with nothing.
  const text = decodeUtf8(cells);
  const normal = text.normalize();
  if (normal === text) return undefined;
  const bytes = encodeUtf8(normal);
  let length = 0;
  for (let at = 0, from = 0; at < bytes.length; at++) {
    if (!isReplacement(bytes, at)) {
      bytes[length++] = bytes[at] as number;
      continue;
    }
    // The next end in the cells tells which one this was, unless the text had a U+FFFD of its own before that.
    while ((cells[from] as number) < NO_FIELDS && !isReplacement(cells, from)) from++;
    const size = isReplacement(cells, from) ? 3 : 1;
    for (const end = from + size; from < end; from++) bytes[length++] = cells[from] as number;
    at += 2;
  }
  return bytes.subarray(0, length);
}

function isReplacement(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
}
