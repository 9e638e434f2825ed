import { planOf, withPass } from "@procflow/table/internal";
import type { Notice } from "@procflow/transforms";
import type { Outline, Remark, Settings } from "../messages.js";
import { namedFormat, open } from "./open.js";
import { remarkOnNotice } from "./remarks.js";

/** The notices in which "auto" says what would read a column as numbers or dates. */
const ABOUT_VALUES = ["decimal", "two-decimals", "amounts", "dates", "two-orders"];

/**
 * Finds the format and the columns, by opening the file with `types: "auto"`. If the user has not chosen that,
 * `suggest` hears what it would find. Faults are ignored here, because the full reading reports them.
 */
export async function outlineOf(
  file: File,
  settings: Settings,
  suggest: (remark: Remark) => void,
): Promise<Outline> {
  const chosen = settings.types === "auto" ? undefined : ((settings.types ?? {}) as Settings);
  const isOpen = (name: string) => chosen !== undefined && !Object.hasOwn(chosen, name);
  function onNotice(notice: Notice): void {
    if (!chosen || !ABOUT_VALUES.includes(notice.code)) return;
    const remark = remarkOnNotice(notice);
    const names = remark.remedies.flatMap(({ types }) => Object.keys(types ?? {}));
    if (names.length === 0 || names.some(isOpen)) suggest({ ...remark, kind: "guess" });
  }
  try {
    const table = open(file, { ...settings, types: "auto" }, { onNotice });
    const { format, shape } = await withPass(planOf(table), ({ format, shape }) => ({ format, shape }));
    const columns = shape.columns.map(({ key, slot }) => ({
      name: key,
      type: slot.native ? undefined : slot.type,
    }));
    // A reader takes "auto" or a list of types, so a user who has begun a list needs the rest of it.
    const rest = columns.filter(({ name, type }) => type && isOpen(name));
    if (settings.types && rest.length > 0 && !format?.needsNames) suggest(remarkOnRest(rest));
    return { format: format?.name, columns };
  } catch {
    return { format: namedFormat(file, settings)?.name, columns: [] };
  }
}

function remarkOnRest(columns: Outline["columns"]): Remark {
  const types = Object.fromEntries(columns.map(({ name, type }) => [name, type]));
  const text = "Some columns hold numbers or booleans, but stay strings because they have no type.";
  return { kind: "guess", text, side: "read", remedies: [{ types }] };
}
