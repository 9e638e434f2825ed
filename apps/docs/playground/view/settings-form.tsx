import type { Settings } from "../messages.js";
import { Choice } from "./choice.js";
import { type Control, controls } from "./controls.js";

interface Props {
  settings: Settings;
  onEdit(change: Settings): void;
}

export function SettingsForm(props: Props) {
  const shown = controls.filter(({ formats }) => formats?.includes(props.settings.format ?? "csv") ?? true);
  const fields = (areRare: boolean) =>
    shown.filter(({ isRare = false }) => isRare === areRare).map((control) => field(control, props));
  return (
    <fieldset class="controls">
      <legend>The reader's options, guessed from the file. Change what is wrong.</legend>
      {fields(false)}
      <details key="more">
        <summary>More options</summary>
        <div class="controls">{fields(true)}</div>
      </details>
    </fieldset>
  );
}

function field(control: Control, { settings, onEdit }: Props) {
  const { name } = control;
  const value: unknown = settings[name];
  const set = (chosen: unknown) => onEdit({ [name]: chosen });
  if ("choices" in control) {
    const { choices } = control;
    return (
      <Choice key={name} label={name} value={value ?? choices[0]?.[0]} choices={choices} onChoose={set} />
    );
  }
  const isNumber = "least" in control;
  function onChange({ target }: Event): void {
    const text = (target as HTMLInputElement).value;
    set(text === "" ? undefined : "parse" in control ? control.parse(text) : Number(text));
  }
  const limits = isNumber ? { type: "number", min: control.least } : {};
  return (
    <label key={name}>
      {name}
      <input
        {...limits}
        value={String(value ?? (isNumber ? control.usual : undefined) ?? "")}
        onChange={onChange}
      />
    </label>
  );
}
