import type { Report, Settings } from "../messages.js";
import { formatCount, formatSize } from "./numbers.js";
import { RemarkText } from "./remark-text.js";

interface Props {
  label: string;
  file: File;
  report: Report;
  onEdit(change: Settings): void;
}

export function JobStatus({ label, file, report, onEdit }: Props) {
  if (report.error !== undefined) {
    return (
      <p class="error" role="alert">
        <strong>{label} stopped.</strong> <RemarkText remark={report.error} onEdit={onEdit} />
      </p>
    );
  }
  const { fraction, seconds } = report.progress ?? { fraction: 0, seconds: 0 };
  const speed = seconds > 0 ? `, ${formatSize((file.size * fraction) / seconds)}/s` : "";
  const state = report.done
    ? `${outcome(report)} in ${seconds.toFixed(2)} s`
    : `${label}: ${Math.floor(fraction * 100)}%`;
  return (
    <div class="status">
      <progress aria-label={label} value={fraction} />
      <span role="status" aria-busy={!report.done}>
        {state + speed}
      </span>
    </div>
  );
}

function outcome({ output, rowCount = 0 }: Report): string {
  return output ? `Wrote ${formatSize(output.size)}` : `Read ${formatCount(rowCount, "row")}`;
}
