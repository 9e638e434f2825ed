import { defineComponent, shallowRef } from "vue";
import { useJob } from "../job.js";
import type { Settings } from "../messages.js";
import { Download } from "./download.js";
import { FilePicker } from "./file-picker.js";
import { JobStatus } from "./job-status.js";
import { PreviewTable } from "./preview-table.js";
import { RemarkText } from "./remark-text.js";
import { SettingsForm } from "./settings-form.js";

export const Playground = defineComponent(() => {
  const file = shallowRef<File>();
  const settings = shallowRef<Settings>({});
  const reading = useJob();

  function read(chosen: File, chosenSettings: Settings = {}): void {
    file.value = chosen;
    settings.value = chosenSettings;
    reading.start({ file: chosen, settings: chosenSettings });
  }

  function onEdit(change: Settings): void {
    const edited = { ...settings.value, ...change };
    // These two exclude each other, and the newer choice wins.
    if (change.header === false) delete edited.headerRows;
    if (change.headerRows !== undefined) delete edited.header;
    const given = Object.entries(edited).filter(([, value]) => value !== undefined);
    if (file.value) read(file.value, Object.fromEntries(given));
  }

  return () => {
    const [current, report] = [file.value, reading.report.value];
    return (
      <div class="playground">
        <FilePicker file={current} onPick={read} />
        {current && report && (
          <>
            <SettingsForm settings={{ ...report.guessed, ...settings.value }} onEdit={onEdit} />
            <JobStatus label="Reading" file={current} report={report} onEdit={onEdit} />
            {report.remarks?.map((remark) => (
              <p class={["remark", remark.kind]}>
                <RemarkText remark={remark} onEdit={onEdit} />
              </p>
            ))}
            <Download file={current} settings={settings.value} onEdit={onEdit} />
            {report.preview && <PreviewTable preview={report.preview} />}
          </>
        )}
      </div>
    );
  };
});
