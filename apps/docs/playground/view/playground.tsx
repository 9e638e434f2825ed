import { defineComponent } from "vue";
import { edit, file, pick, reading, settings } from "../state.js";
import { controls } from "./controls.js";
import { Download } from "./download.js";
import { FilePicker } from "./file-picker.js";
import { JobStatus } from "./job-status.js";
import { PreviewTable } from "./preview-table.js";
import { Remarks } from "./remarks.js";

// Leaving a field starts a new reading. All that a reading changes lies below the Download button, which would
// otherwise move away between the press and the release of a click.
export const Playground = defineComponent(() => () => {
  const [current, report] = [file.value, reading.report.value];
  const chosen = Object.keys(settings.read);
  const reset = () => edit("read", Object.fromEntries(chosen.map((name) => [name, undefined])));
  return (
    <div class="playground">
      <FilePicker file={current} onPick={pick} />
      {current && report && (
        <>
          <fieldset>
            <legend>Read</legend>
            {controls(
              "read",
              <button key="reset" type="button" disabled={chosen.length === 0} onClick={reset}>
                Reset
              </button>,
            )}
          </fieldset>
          <Download file={current} />
          <section class="reading">
            <JobStatus label="Reading" file={current} report={report} />
            <Remarks remarks={report.remarks ?? []} />
          </section>
          {report.preview && <PreviewTable preview={report.preview} outline={report.outline} />}
        </>
      )}
    </div>
  );
});
