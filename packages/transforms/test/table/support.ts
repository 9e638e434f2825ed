import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { readTable } from "../../src/index.js";

/** The path of a file in a folder that goes with the test. Without content the file is not made. */
export function fileWith(name, content?) {
  const folder = mkdtempSync(join(tmpdir(), "procflow-table-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** The objects, the notices and the error of one read. */
export async function outcomeOf(source, options = {}) {
  const items = [];
  const notices = [];
  const error = await readTable(source, { onNotice: (notice) => notices.push(notice), ...options })
    .forEach((item) => void items.push(item))
    .catch((failure) => failure);
  return { items, notices, error };
}

/** The outcome for whole bytes, which must be the same for single bytes in a buffer that is reused. */
export async function readEveryWay(input, options = {}) {
  const bytes = Buffer.from(input);
  const whole = await outcomeOf([bytes], options);
  const buffer = new Uint8Array(1);
  function* singly() {
    for (const byte of bytes) yield buffer.fill(byte);
  }
  const cut = await outcomeOf(singly(), options);
  expect(cut.items).toEqual(whole.items);
  expect(cut.error?.message).toBe(whole.error?.message);
  if (!whole.error) expect(cut.notices).toEqual(whole.notices);
  return whole;
}
