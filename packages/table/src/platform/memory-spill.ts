import type { Spill } from "@procflow/csv-wasm/cells";

const BLOCK_BYTES = 1 << 22;

/** Stands in for a temporary file where there is no disk. */
export class MemorySpill implements Spill {
  private blocks: Uint8Array[] = [];
  private length = 0;

  append(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      const offset = this.length % BLOCK_BYTES;
      if (offset === 0) this.blocks.push(new Uint8Array(BLOCK_BYTES));
      const piece = bytes.subarray(done, done + BLOCK_BYTES - offset);
      this.blocks.at(-1)?.set(piece, offset);
      done += piece.length;
      this.length += piece.length;
    }
  }

  read(into: Uint8Array, position: number): void {
    for (let done = 0; done < into.length; ) {
      const block = this.blocks[Math.floor((position + done) / BLOCK_BYTES)] as Uint8Array;
      const offset = (position + done) % BLOCK_BYTES;
      const piece = block.subarray(offset, offset + into.length - done);
      into.set(piece, done);
      done += piece.length;
    }
  }

  close(): void {
    this.blocks = [];
  }
}
