// The file, its settings and its jobs. They belong to the module, so they stay while the user reads another page.
import { formatNamed } from "@procflow/table/internal";
import { computed, shallowReactive, shallowRef, watch } from "vue";
import { createJob } from "./job.js";
import type { Output, Settings, Side } from "./messages.js";
import { edited } from "./options.js";

export const file = shallowRef<File>();
export const settings = shallowReactive<Record<Side, Settings>>({ read: {}, write: { format: "json" } });
export const reading = createJob();
export const converting = createJob();
export const isConverting = computed(
  () => converting.report.value !== undefined && !converting.report.value.done,
);

/** A file of the same name keeps the settings, as it is most likely the same one after a repair. */
export function pick(chosen: File): void {
  if (chosen.name !== file.value?.name) settings.read = {};
  file.value = chosen;
  converting.clear();
  reading.start({ file: chosen, read: settings.read });
}

export function edit(side: Side, change: Settings): void {
  const { outline, guessed, preview } = reading.report.value ?? {};
  settings[side] = edited(side, settings[side], change, outline);
  converting.clear();
  if (side === "read" && file.value)
    reading.start({ file: file.value, read: settings.read }, { outline, guessed, preview });
}

/** Converts the file and then saves the result, unless that is under way already. */
export function download(): void {
  if (file.value && !isConverting.value) converting.start({ file: file.value, ...settings });
}

watch(() => converting.report.value?.output, save);

function save(output: Output | undefined): void {
  if (!output || !file.value) return;
  Object.assign(document.createElement("a"), {
    href: output.url,
    download: downloadName(file.value),
  }).click();
}

/** It differs from the file's own name, so that saving does not replace the original. */
function downloadName({ name }: File): string {
  const format = formatNamed(settings.write.format as string);
  const extension = format.extensionFor?.(settings.write) ?? format.extensions[0];
  const stem = name.replace(/(\.[^.]+)?(\.gz|\.zst|\.zip)?$/i, "");
  const isSame = `${stem}.${extension}`.toLowerCase() === name.toLowerCase();
  return `${stem}${isSame ? "-converted" : ""}.${extension}`;
}
