import type { Preview } from "../messages.js";
import { formatCount } from "./numbers.js";

/** Rows are numbered as errors count them, so the header is row 1. */
export function PreviewTable({ preview: { rows, columnCount } }: { preview: Preview }) {
  const [header, ...body] = rows;
  if (!header) return null;
  const width = Math.max(...rows.map((row) => row.length));
  const columns = `${width < columnCount ? `${width} of ` : ""}${formatCount(columnCount, "column")}`;
  return (
    <figure>
      <figcaption>
        The first {formatCount(rows.length, "row")}, {columns}
      </figcaption>
      <table tabindex={0}>
        <thead>
          <tr>
            <td class="number">1</td>
            {header.map((name) => (
              <th scope="col">{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {body.map((row, index) => (
            <tr>
              <td class="number">{index + 2}</td>
              {row.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}
