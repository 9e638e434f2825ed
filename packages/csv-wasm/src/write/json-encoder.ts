import { CONSUMED, PRODUCED } from "../../assembly/contract.js";
import { type Machine, Region } from "../machine.js";
import { encodeUtf8 } from "../utf8.js";
import { type CellEncoder, type Cells, OUTPUT_WINDOW } from "./encoder.js";

/** Writes each row as a JSON object of strings, on a line of its own. */
export class JsonEncoder implements CellEncoder {
  private readonly pieces = new Region();
  private readonly output = new Region();
  private readonly keyCount: number;

  constructor(
    private readonly machine: Machine,
    keys: readonly string[],
    private readonly inArray: boolean,
  ) {
    this.keyCount = keys.length;
    const [opening, closing] = inArray ? [",\n{", '"}'] : ["{", '"}\n'];
    const texts = [
      ...keys.map((key, index) => `${index === 0 ? opening : '",'}${JSON.stringify(key)}:"`),
      closing,
    ];
    const pieces = texts.map(encodeUtf8);
    let offset = (pieces.length + 1) * 4;
    const at = machine.reserve(
      this.pieces,
      pieces.reduce((sum, piece) => sum + piece.length, offset),
    );
    machine.words[at / 4] = offset;
    pieces.forEach((piece, index) => {
      machine.bytes.set(piece, at + offset);
      offset += piece.length;
      machine.words[at / 4 + index + 1] = offset;
    });
  }

  *encode({ at, length, rowsBefore }: Cells): Generator<Uint8Array> {
    const { machine, pieces } = this;
    const output = machine.reserve(this.output, OUTPUT_WINDOW + pieces.size + length * 6);
    for (let from = at; from < at + length; from += machine.report(CONSUMED)) {
      machine.kernels.writeJson(from, at + length, pieces.at, this.keyCount, output, output + OUTPUT_WINDOW);
      if (this.inArray && rowsBefore === 0 && from === at) machine.bytes[output] = 0x5b; // [
      yield machine.bytes.subarray(output, output + machine.report(PRODUCED));
    }
  }
}
