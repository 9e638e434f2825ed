const MAX_COMMAND = 500;
const MAX_LINES = 10;
const MAX_LINE = 500;

/** A command as one would type it in a shell, cut short if it is long. */
export function renderCommand(command: readonly string[]): string {
  const text = command.map(quote).join(" ");
  return text.length > MAX_COMMAND ? `${text.slice(0, MAX_COMMAND)}…` : text;
}

/** The last lines of stderr, indented to follow a message. */
export function renderStderr(stderr: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes begin with ESC
  const plain = stderr.replace(/\x1b\[[\d;]*[mK]/g, "").trimEnd();
  if (plain === "") return "";
  return plain
    .split(/\r\n?|\n/)
    .slice(-MAX_LINES)
    .map((line) => `\n  ${showControls(line.length > MAX_LINE ? `…${line.slice(-MAX_LINE)}` : line)}`)
    .join("");
}

/** The way out, for a failure that comes from how Node connects a child and would not happen in a shell. */
export function advise(stderr: string): string {
  return /\/dev\/(?:std(?:in|out|err)|fd\/[012])\b.*No such device or address/i.test(stderr)
    ? '\nA child\'s stdin, stdout and stderr are sockets, which cannot be opened by name. Pass "-" for the file, or redirect with >&2.'
    : "";
}

/** One word, in single quotes unless it is plain. */
export function quote(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${showControls(word.replaceAll("'", "'\\''"))}'`;
}

/** Messages end up in terminals, which would obey a control character. */
function showControls(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, (control) =>
    control === "\n" ? "\\n" : `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
