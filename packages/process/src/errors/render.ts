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

const STREAM_NAME = /\/dev\/(stdin|stdout|stderr)\b|\/(?:dev|proc\/self)\/fd\/([012])\b/;
const NOT_OPENED = /ENXIO|No such device or address|(?:not|n't|unable to|failed to) (?:be )?(?:open|create)/i;
const WAYS_OUT = {
  stdin: 'Pass "-" for the file, or the path of a real file.',
  stdout: 'Pass "-" for the file, leave the redirection out, or use the option stdout: "inherit".',
  stderr: 'Redirect with >&2, or use the option stderr: "inherit".',
};

/** The way out, for a failure that comes from how Node connects a child and would not happen in a shell. */
export function advise(diagnostics: string): string {
  for (const line of diagnostics.split("\n")) {
    const [, name, number] = (NOT_OPENED.test(line) && STREAM_NAME.exec(line)) || [];
    const stream = (name ?? Object.keys(WAYS_OUT)[Number(number)]) as keyof typeof WAYS_OUT | undefined;
    if (stream)
      return `\nThe child's ${stream} is a socket, which cannot be opened by name. ${WAYS_OUT[stream]}`;
  }
  return "";
}

/** One word, in single quotes unless it is plain. */
export function quote(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${showControls(word.replaceAll("'", "'\\''"))}'`;
}

/** Messages end up in terminals, which would obey a control character. */
export function showControls(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, (control) =>
    control === "\n" ? "\\n" : `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
