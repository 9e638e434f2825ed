import type { TableOption } from "@procflow/table/internal";
import type { Side } from "../messages.js";
import { OPTIONS, takes } from "../options.js";
import { edit, reading, settings } from "../state.js";
import { Choice } from "./choice.js";
import { choicesOf, spell, spellingOf } from "./spelling.js";
import { TextField } from "./text-field.js";

/** The options that are in sight from the start. The others wait behind "More options". */
const EVERYDAY: Record<Side, string[]> = {
  read: "format separator dialect encoding sheet header path flatten types decimal dates onError".split(" "),
  write: ["format", "separator", "dialect", "array", "dateOnly"],
};

/** The controls of the options that the format takes, or that are set. `children` follow the everyday ones. */
export function controls(side: Side, ...children: unknown[]) {
  const format = settings[side].format ?? reading.report.value?.outline?.format ?? "csv";
  const shown = OPTIONS[side].filter((option) => takes(format, option) || option.name in settings[side]);
  const rare = shown.filter(({ name }) => !EVERYDAY[side].includes(name));
  return (
    <>
      <div class="controls">
        {shown.filter((option) => !rare.includes(option)).map((option) => control(side, option))}
        {children}
      </div>
      <details hidden={rare.length === 0}>
        <summary>More options</summary>
        <div class="controls">{rare.map((option) => control(side, option))}</div>
      </details>
    </>
  );
}

/** The element of an option's control, if the page has one now. */
export function findControl(side: Side, name: string): HTMLElement | null {
  return document.getElementById(`${side}-${name}`);
}

/** It bears the option's name, because advice uses that. */
function control(side: Side, { name, flag, help, value: kind }: TableOption) {
  const [id, value, guess] = [`${side}-${name}`, settings[side][name], guessOf(side, name)];
  const unset = guess === undefined ? "default" : `${spell(guess)} (found)`;
  const set = (chosen: unknown) => edit(side, { [name]: chosen });
  const choices = choicesOf(kind);
  const { parse, suggestions } = spellingOf(kind);
  return (
    <label key={name} for={id} title={flag.startsWith("--no-") ? `false: ${help}` : help}>
      {name}
      {choices ? (
        <Choice
          id={id}
          label={name}
          value={value}
          choices={choices}
          unset={id === "write-format" ? undefined : unset}
          onChoose={set}
        />
      ) : (
        <TextField
          id={id}
          label={name}
          text={spell(value)}
          placeholder={guess === undefined ? "" : unset}
          suggestions={suggestions}
          onCommit={(text) => set(text === "" ? undefined : parse(text))}
        />
      )}
    </label>
  );
}

function guessOf(side: Side, name: string): unknown {
  if (side === "write" || name in settings.read) return undefined;
  const { outline, guessed } = reading.report.value ?? {};
  return name === "format" ? outline?.format : guessed?.[name];
}
