// Takes regular rows off the exact path, with the cheapest scan that the text and the options allow.
import { SELECT_STRETCH, SKIP_LATER_BOMS } from "../contract";
import { byteAt, LF } from "../vectors";
import { isBatchFull } from "./batch";
import { scanPlainRows } from "./plain-rows";
import { choice } from "./select";
import { cursor, dialect, has } from "./state";
import { validTextEnd } from "./utf8";
import { hasByteOptions } from "./vector-options";
import { scanRows } from "./vector-rows";

/** Where quotes are this rare, it pays to go back to the plain scan soon after each. */
const PLAIN_STRETCH: usize = 2048;

/** A stretch of the input that is known to be valid UTF-8. */
let validStart: usize = 0;
let validEnd: usize = 0;

/** For when the input has moved or changed. */
export function forgetValidText(): void {
  validEnd = 0;
}

/** Reads from the cursor, which is at a row's start, up to the first row that is irregular or unfinished. */
export function readRegularRows(end: usize): void {
  if (cursor.rowStart < validStart || cursor.rowStart >= validEnd) {
    validStart = cursor.rowStart;
    validEnd = validTextEnd(validStart, end, has(SKIP_LATER_BOMS));
  }
  for (let reach = PLAIN_STRETCH; !isBatchFull(); reach = min<usize>(reach * 4, SELECT_STRETCH)) {
    const start = cursor.rowStart;
    if (!hasByteOptions()) plainRows(limitFor(SELECT_STRETCH));
    if (isBatchFull()) return;
    const middle = cursor.rowStart;
    if (middle - start >= PLAIN_STRETCH) reach = PLAIN_STRETCH / 4;
    const limit = limitFor(reach);
    const isStuck = anyRows(limit) || limit === validEnd;
    if (
      isStuck ||
      cursor.rowStart === end ||
      (cursor.rowStart === middle && limit === limitFor(SELECT_STRETCH))
    )
      return;
    if (cursor.afterCr && byteAt(cursor.rowStart) === LF) cursor.rowStart++;
    cursor.afterCr = false;
  }
}

/** A row that ends inside this limit can be neither too long nor too wide. */
function limitFor(reach: usize): usize {
  return min(validEnd, cursor.rowStart + min(reach, min(dialect.maxRowBytes + 1, <usize>dialect.maxFields)));
}

function plainRows(limit: usize): void {
  // Only a guess, from the row before. Each scan leaves alone the rows that end otherwise.
  if (byteAt(cursor.rowStart - 2) === dialect.cr) {
    if (choice.count < 0) crlfCells(limit);
    else if (choice.count === 0) crlfCount(limit);
    else crlfChoice(limit);
  } else if (choice.count < 0) plainCells(limit);
  else if (choice.count === 0) plainCount(limit);
  else plainChoice(limit);
}

/** Returns whether it met an irregular row. */
function anyRows(limit: usize): bool {
  if (choice.count < 0) return anyCells(limit);
  return choice.count === 0 ? anyCount(limit) : anyChoice(limit);
}

// The module exports these, so that each scan stays a function of its own, and only those in use are optimised.
export function plainCells(limit: usize): void {
  scanPlainRows<u8, u8>(limit);
}

export function crlfCells(limit: usize): void {
  scanPlainRows<u8, u16>(limit);
}

export function anyCells(limit: usize): bool {
  return scanRows<u8>(limit);
}

export function plainCount(limit: usize): void {
  scanPlainRows<u16, u8>(limit);
}

export function crlfCount(limit: usize): void {
  scanPlainRows<u16, u16>(limit);
}

export function anyCount(limit: usize): bool {
  return scanRows<u16>(limit);
}

export function plainChoice(limit: usize): void {
  scanPlainRows<u32, u8>(limit);
}

export function crlfChoice(limit: usize): void {
  scanPlainRows<u32, u16>(limit);
}

export function anyChoice(limit: usize): bool {
  return scanRows<u32>(limit);
}
