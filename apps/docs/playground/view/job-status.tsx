import type { Report } from "../messages.js";
import { formatCount, formatSize } from "./numbers.js";
import { RemarkText } from "./remarks.js";

interface Props {
  label: string;
  file: File;
  report: Report;
}

export function JobStatus({ label, file, report }: Props) {
  if (report.error !== undefined) {
    return (
      <p class="error" role="alert">
        <strong>{label} stopped.</strong> <RemarkText remark={report.error} />
      </p>
    );
  }
  const { fraction, seconds = 0 } = report.progress ?? {};
  const speed = fraction && seconds > 0 ? `, ${formatSize((file.size * fraction) / seconds)}/s` : "";
  const share = fraction === undefined ? "…" : `: ${Math.floor(fraction * 100)}%`;
  const state = report.done ? `${outcome(report)} in ${seconds.toFixed(2)} s` : label + share;
  return (
    <div class="status">
      <progress aria-label={label} {...(fraction !== undefined && { value: fraction })} />
      <span role="status" aria-busy={!report.done}>
        {state + speed}
      </span>
    </div>
  );
}

function outcome({ output, rowCount = 0 }: Report): string {
  return output ? `Wrote ${formatSize(output.size)}` : `Read ${formatCount(rowCount, "row")}`;
}
