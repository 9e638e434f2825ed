import type { Remark, Settings } from "../messages.js";

/** The words of a notice or an error, and a button for each setting that they advise. */
export function RemarkText({ remark, onEdit }: { remark: Remark; onEdit(change: Settings): void }) {
  return (
    <>
      {remark.text}{" "}
      {remark.remedies.map((remedy) => (
        <button type="button" onClick={() => onEdit(remedy)}>
          Set {describe(remedy)}
        </button>
      ))}
    </>
  );
}

function describe(settings: Settings): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(", ");
}
