import { ParseError } from "@procflow/transforms";
import type { Remark, Settings, Side } from "../messages.js";
import { edited, OPTIONS } from "../options.js";
import { edit, reading, settings } from "../state.js";
import { findControl } from "./controls.js";

const LONGEST_LABEL = 80;

export function Remarks({ remarks }: { remarks: Remark[] }) {
  return (
    <>
      {remarks.map((remark) => (
        <p class={["remark", remark.kind]}>
          <RemarkText remark={remark} />
        </p>
      ))}
    </>
  );
}

/** The words of a notice or an error, and a button for each piece of advice that the page can follow. */
export function RemarkText({ remark: { text, side, remedies } }: { remark: Remark }) {
  return (
    <>
      {text} {remedies.map((remedy) => button(side, remedy))}
    </>
  );
}

function button(side: Side, remedy: Settings) {
  const names = Object.keys(remedy);
  if (!names.every((name) => OPTIONS[side].some((option) => option.name === name))) return null;
  // Advice that names an option without a value leaves the choice to the user.
  const open = names.find((name) => remedy[name] === undefined);
  if (open ? !findControl(side, open) : !changesSettings(side, remedy)) return null;
  const label = open ? `Go to ${open}` : `Set ${ParseError.word([remedy])}`;
  return (
    <button type="button" onClick={() => (open ? focus(side, open) : edit(side, remedy))}>
      {label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label}
    </button>
  );
}

function changesSettings(side: Side, remedy: Settings): boolean {
  const after = edited(side, settings[side], remedy, reading.report.value?.outline);
  return JSON.stringify(after) !== JSON.stringify(settings[side]);
}

function focus(side: Side, name: string): void {
  const control = findControl(side, name);
  control?.closest("details")?.setAttribute("open", "");
  control?.focus();
}
