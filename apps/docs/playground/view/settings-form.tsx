import type { Settings } from "../messages.js";
import { Choice } from "./choice.js";

type Listed = "format" | "separator" | "quote" | "encoding" | "lazyQuotes";

const encodings =
  "utf-8 utf-16le utf-16be windows-1250 windows-1251 windows-1252 shift_jis gb18030 big5 euc-kr";

const choices: { [Name in Listed]: [Settings[Name], string][] } = {
  format: [
    ["csv", "CSV or TSV"],
    ["json", "JSON"],
    ["record", "Record"],
    ["lazyrow", "Lazyrow"],
  ],
  separator: [
    [",", "comma"],
    [";", "semicolon"],
    ["\t", "tab"],
    ["|", "pipe"],
    [" ", "space"],
    [":", "colon"],
  ],
  quote: [
    ['"', "double"],
    ["'", "single"],
    [false, "false"],
  ],
  encoding: encodings.split(" ").map((name) => [name, name]),
  lazyQuotes: [
    [false, "false"],
    [true, "true"],
  ],
};

/** The controls bear the names of the reader's options, because the advice in its errors uses those. */
export function SettingsForm({ settings, onEdit }: { settings: Settings; onEdit(settings: Settings): void }) {
  const choice = <Name extends Listed>(name: Name) => (
    <Choice
      label={name}
      value={settings[name]}
      choices={choices[name]}
      onChoose={(value) => onEdit({ ...settings, [name]: value })}
    />
  );
  function onSkipLines({ target }: Event): void {
    onEdit({ ...settings, skipLines: Number((target as HTMLInputElement).value) });
  }
  return (
    <fieldset class="controls">
      <legend>Dialect, detected from the file. Change what is wrong.</legend>
      {choice("format")}
      {settings.format === "csv" && (
        <>
          {choice("separator")}
          {choice("quote")}
          {choice("encoding")}
          <label>
            skipLines
            <input type="number" min="0" value={settings.skipLines} onChange={onSkipLines} />
          </label>
          {choice("lazyQuotes")}
        </>
      )}
    </fieldset>
  );
}
