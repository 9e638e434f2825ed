import { TO_ITEMS, TO_LINES } from "../../assembly/json/contract.js";
import { encodeUtf8 } from "../utf8.js";
import type { JsonInputOptions } from "./options.js";
import { PushParser } from "./push-parser.js";
import type { Scanner } from "./scanner.js";

/**
 * Checks JSON and gives it without white space, as lines or with `outputArray` as one array. Digits and the
 * order of keys stay as typed. Each result is a view that is valid until the next is asked for.
 */
export class JsonCompactor extends PushParser<Uint8Array> {
  private readonly inArray: boolean;
  private isEmpty = true;

  constructor(options: JsonInputOptions & { outputArray?: boolean | undefined } = {}) {
    // Values pass whole, so nothing is misread.
    super({ ...options, onNotice: undefined }, { product: options.outputArray ? TO_ITEMS : TO_LINES });
    this.inArray = options.outputArray === true;
  }

  protected take({ machine, output, length, rowCount }: Scanner): Uint8Array[] {
    if (rowCount === 0) return [];
    if (this.inArray && this.isEmpty) machine.bytes[output.at] = 0x5b; // [
    this.isEmpty = false;
    return [machine.bytes.subarray(output.at, output.at + length)];
  }

  protected override finish(): Uint8Array[] {
    return this.inArray ? [encodeUtf8(this.isEmpty ? "[]\n" : "\n]\n")] : [];
  }
}
