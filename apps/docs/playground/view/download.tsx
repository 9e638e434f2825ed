import { converting, download, isConverting, reading } from "../state.js";
import { controls } from "./controls.js";
import { JobStatus } from "./job-status.js";
import { Remarks } from "./remarks.js";

export function Download({ file }: { file: File }) {
  const report = converting.report.value;
  const shown = reading.report.value?.remarks?.map(({ text }) => text);
  // The second click of a double click would otherwise drop the file that the first one is saving.
  const onClick = ({ detail }: MouseEvent) => detail < 2 && download();
  return (
    <fieldset>
      <legend>Write</legend>
      {controls(
        "write",
        <button key="download" type="button" class="primary" onClick={onClick}>
          Download
        </button>,
        isConverting.value && (
          <button key="cancel" type="button" onClick={converting.clear}>
            Cancel
          </button>
        ),
      )}
      {report && <JobStatus label="Converting" file={file} report={report} />}
      <Remarks remarks={report?.remarks?.filter(({ text }) => !shown?.includes(text)) ?? []} />
    </fieldset>
  );
}
