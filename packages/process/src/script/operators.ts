/** What a shell would act on, and what to write instead. */
const OPERATORS: [pattern: RegExp, instead: string][] = [
  [/^(?:&&|\|\||;)/, "Await one command after the other"],
  [/^\|/, "Write $`a`.pipe`b`"],
  [/^2>&1/, 'Write $({ stderr: "merge" })`cmd`'],
  [/^2>/, 'Write $({ stderr: "ignore" })`cmd`, or keep stderr for the result with "capture"'],
  [/^>>/, 'Write await $`cmd`.writeTo("file", { append: true })'],
  [/^&?>/, 'Write await $`cmd`.writeTo("file")'],
  [/^</, 'Write $`cmd`.writeToStdin(read("file"))'],
  [/^&/, "Keep the command in a variable and await it later, or use the option detached"],
  [/^\*/, "List the files yourself, and put the array in the template"],
  [/^\$\(/, "Get the inner command's .line() or .text() first, and put that in the template"],
  [/^\$\d+/, "Put the value in the template; a script's own arguments are process.argv.slice(2)"],
  [/^\$\w+/, "Put process.env.NAME in the template"],
  [/^~(?=\/)/, "Put os.homedir() in the template"],
];

/** Throws if `rest`, the unquoted text that comes next, begins with an operator of the shell. */
export function refuseOperator(rest: string, insideWord: boolean): void {
  // These two mean something only at the start of a word.
  if (insideWord && /^[2~]/.test(rest)) return;
  for (const [pattern, instead] of OPERATORS) {
    const found = pattern.exec(rest)?.[0];
    if (found === undefined) continue;
    const advice = instead.replace("NAME", found.slice(1));
    throw new TypeError(
      `${found} needs a shell, and $ runs none. ${advice}. To pass it as text, put it in quotes.`,
    );
  }
}
