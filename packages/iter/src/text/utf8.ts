/** How many bytes at the end belong to a character that is not complete yet. */
export function unfinishedLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back] as number;
    if (!isContinuation(byte)) return sequenceLength(byte) > back ? back : 0;
  }
  return 0;
}

/** How many bytes from the start are whole, valid characters. */
export function validLength(bytes: Uint8Array): number {
  let start = 0;
  while (start < bytes.length) {
    const length = sequenceLength(bytes[start] as number);
    if (length === 0 || (length > 1 && !isValidSequence(bytes.subarray(start, start + length), length)))
      break;
    start += length;
  }
  return start;
}

/** How many bytes the text takes as UTF-8. */
export function encodedLength(text: string): number {
  let length = text.length;
  for (let index = text.search(/[\u0080-\uffff]/); index >= 0 && index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isSurrogate = (unit & 0xf800) === 0xd800;
    if (unit >= 0x80) length += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return length;
}

function isValidSequence(sequence: Uint8Array, length: number): boolean {
  if (sequence.length < length || !sequence.subarray(1).every(isContinuation)) return false;
  // The second byte tells overlong forms, surrogates and values past U+10FFFF.
  const [lead, second] = [sequence[0], sequence[1] as number];
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return second >= least && second <= most;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** 0 for a byte that cannot start a character. */
function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}
