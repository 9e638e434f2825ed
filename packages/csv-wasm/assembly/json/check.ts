// The grammar of a value. The checker can stop anywhere for want of input and go on later, and its only
// memory is a byte for each open bracket, so neither the size nor the depth of a value matters.
import { COMMA, digitAt } from "../values/text";
import { byteAt } from "../vectors";
import {
  AFTER_ITEM,
  AFTER_MEMBER,
  AFTER_VALUE,
  COLON,
  ITEM_OR_END,
  KEY,
  KEY_OR_END,
  REST_OF_KEY,
  REST_OF_STRING,
  VALUE,
} from "./contract";
import { scalarRunEnd } from "./scalar-runs";
import { fail, fault, input, isYetToCome } from "./state";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON_MARK,
  digitsEnd,
  OPEN_BRACE,
  openString,
  opens,
  QUOTE,
  scalarEnd,
  skipSpace,
  stringEnd,
} from "./tokens";

/** Where the last check stopped short. */
export namespace checker {
  export let stack: usize = 0;
  export let depth: usize = 0;
  export let state: i32 = VALUE;
  export let at: usize = 0;
  /** The length of the number at `at` so far, if the input ended in it. */
  export let numberLength: usize = 0;
}

/** Returns the end of the value at `at`, or 0 after noting a fault. */
export function valueEnd(at: usize): usize {
  return check(at, VALUE, 0);
}

/** Goes on with a value that the input ended in. `at` is where `checker.at` has moved to. */
export function resumeValue(at: usize): usize {
  // A number is read again from its start, but not for each piece of a long run of digits.
  const known = checker.numberLength;
  if (known > 2 && digitAt(at + known - 2) < 10 && isYetToCome(digitsEnd(at + known))) {
    checker.at = at;
    checker.numberLength = input.end - at;
    return fail(input.end, VALUE);
  }
  return check(at, checker.state, checker.depth);
}

function check(start: usize, firstState: i32, firstDepth: usize): usize {
  const stack = checker.stack;
  let at = start;
  let state = firstState;
  let depth = firstDepth;
  checker.numberLength = 0;

  while (true) {
    if (state <= COLON) {
      if (state <= KEY) {
        at = skipSpace(at);
        if (byteAt(at) !== QUOTE) {
          if (state === KEY || byteAt(at) !== CLOSE_BRACE) return stop(at, state, depth, state);
          state = AFTER_VALUE;
          continue;
        }
        at++;
      }
      if (state <= REST_OF_KEY) {
        at = stringEnd(at);
        if (at === 0) return pause(openString.at, REST_OF_KEY, depth);
      }
      at = skipSpace(at);
      if (byteAt(at) !== COLON_MARK) return stop(at, COLON, depth, COLON);
      at++;
      state = VALUE;
    }

    if (state <= VALUE) {
      at = skipSpace(at);
      const first = byteAt(at);
      if (first === QUOTE) {
        at++;
        state = REST_OF_STRING;
      } else if (opens(first)) {
        // Each closing bracket is two above its opening one.
        store<u8>(stack + depth++, first + 2);
        at++;
        state = first === OPEN_BRACE ? KEY_OR_END : ITEM_OR_END;
        continue;
      } else if (state === VALUE || first !== CLOSE_BRACKET) {
        const end = scalarEnd(at);
        if (end === 0) return pause(at, state, depth);
        if (isYetToCome(end)) return pauseInScalar(at, state, depth);
        at = depth > 0 && byteAt(stack + depth - 1) === CLOSE_BRACKET ? scalarRunEnd(end) : end;
      }
    }
    if (state === REST_OF_STRING) {
      at = stringEnd(at);
      if (at === 0) return pause(openString.at, REST_OF_STRING, depth);
    }

    while (true) {
      if (depth === 0) return at;
      at = skipSpace(at);
      const closer = byteAt(stack + depth - 1);
      const next = byteAt(at++);
      if (next === COMMA) {
        state = closer === CLOSE_BRACE ? KEY : VALUE;
        break;
      }
      if (next !== closer)
        return stop(at - 1, AFTER_VALUE, depth, closer === CLOSE_BRACE ? AFTER_MEMBER : AFTER_ITEM);
      depth--;
    }
  }
}

function stop(at: usize, state: i32, depth: usize, expected: i32): usize {
  fail(at, expected);
  return pause(at, state, depth);
}

function pause(at: usize, state: i32, depth: usize): usize {
  checker.at = at;
  checker.state = state;
  checker.depth = depth;
  return 0;
}

function pauseInScalar(at: usize, state: i32, depth: usize): usize {
  fault.at = input.end;
  checker.numberLength = input.end - at;
  return pause(at, state, depth);
}
