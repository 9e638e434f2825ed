import type { Preview } from "../messages.js";
import { formatCount } from "./numbers.js";

export function PreviewTable({ preview: { header, rows, columnCount } }: { preview: Preview }) {
  if (!header && rows.length === 0) return null;
  const width = Math.max(header?.length ?? 0, ...rows.map(({ fields }) => fields.length));
  const columns = `${width < columnCount ? `${width} of ` : ""}${formatCount(columnCount, "column")}`;
  return (
    <figure>
      <figcaption>
        The first {formatCount(rows.length + (header ? 1 : 0), "row")}, {columns}
      </figcaption>
      <table tabindex={0}>
        {header && (
          <thead>
            <tr>
              <td />
              {header.map((name) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map(({ number, fields }) => (
            <tr>
              <td class="number">{number}</td>
              {fields.map((field) => (
                <td>{field}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}
