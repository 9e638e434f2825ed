import { defineComponent, shallowRef, watch } from "vue";
import { useJob } from "../job.js";
import type { Settings, Target } from "../messages.js";
import { downloadName, targets } from "../targets.js";
import { Choice } from "./choice.js";
import { JobStatus } from "./job-status.js";

const choices = targets.map((target): [Target, string] => [target, target.label]);

export const Download = defineComponent(
  (props: { file: File; settings: Settings; onEdit(change: Settings): void }) => {
    const target = shallowRef(targets[0]);
    const { report, start, clear } = useJob();

    watch([() => props.file, () => props.settings, target], clear);
    watch(
      () => report.value?.output,
      (output) => {
        if (!output) return;
        const download = downloadName(props.file, target.value);
        Object.assign(document.createElement("a"), { href: output.url, download }).click();
      },
    );

    function onChoose(chosen: Target): void {
      target.value = chosen;
    }

    return () => {
      const { file, settings } = props;
      const isRunning = report.value && !report.value.done;
      const convert = () => start({ file, settings, target: target.value });
      return (
        <div>
          <div class="controls">
            <Choice label="Convert to" value={target.value} choices={choices} onChoose={onChoose} />
            <button type="button" class="primary" onClick={isRunning ? clear : convert}>
              {isRunning ? "Cancel" : "Download"}
            </button>
          </div>
          {report.value && (
            <JobStatus label="Converting" file={file} report={report.value} onEdit={props.onEdit} />
          )}
        </div>
      );
    };
  },
  { props: ["file", "settings", "onEdit"] },
);
