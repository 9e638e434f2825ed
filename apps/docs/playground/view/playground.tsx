import { defineComponent, shallowRef, watch } from "vue";
import { useJob } from "../job.js";
import type { Settings } from "../messages.js";
import { Download } from "./download.js";
import { FilePicker } from "./file-picker.js";
import { JobStatus } from "./job-status.js";
import { PreviewTable } from "./preview-table.js";
import { SettingsForm } from "./settings-form.js";

export const Playground = defineComponent(() => {
  const file = shallowRef<File>();
  const settings = shallowRef<Settings>();
  const reading = useJob();

  watch(reading.report, (report) => {
    settings.value ??= report?.detected;
  });

  function read(chosen: File, chosenSettings?: Settings): void {
    file.value = chosen;
    settings.value = chosenSettings;
    reading.start({ job: "read", file: chosen, settings: chosenSettings });
  }

  const onEdit = (edited: Settings) => file.value && read(file.value, edited);

  return () => {
    const [current, report] = [file.value, reading.report.value];
    return (
      <div class="playground">
        <FilePicker file={current} onPick={read} />
        {settings.value && <SettingsForm settings={settings.value} onEdit={onEdit} />}
        {current && report && <JobStatus label="Reading" file={current} report={report} />}
        {current && settings.value && <Download file={current} settings={settings.value} />}
        {report?.preview && <PreviewTable preview={report.preview} />}
      </div>
    );
  };
});
