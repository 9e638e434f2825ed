/** Options to set, all of them. An undefined value names the option alone. */
export type Setting = Readonly<Record<string, unknown>>;

/** Text in which options stand as objects, so that a command line can show flags in their place. */
export type Wording = string | readonly (string | Setting)[];

/** Writes options as the user would give them. */
export type Spell = (setting: Setting) => string;

export function word(wording: Wording, spell: Spell = asOptions): string {
  if (typeof wording === "string") return wording;
  return wording.map((part) => (typeof part === "string" ? part : spell(part))).join("");
}

function asOptions(setting: Setting): string {
  return Object.entries(setting)
    .map(([name, value]) => (value === undefined ? name : `${asKey(name)}: ${asLiteral(value)}`))
    .join(", ");
}

function asLiteral(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(asLiteral).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `{ ${asOptions(value as Setting)} }`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

function asKey(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name);
}
