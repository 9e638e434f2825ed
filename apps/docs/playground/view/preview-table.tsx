import type { Outline, Preview } from "../messages.js";
import { typesOf } from "../options.js";
import { edit, settings } from "../state.js";
import { Choice } from "./choice.js";
import { formatCount } from "./numbers.js";

const TYPES = ["string", "number", "bigint", "boolean", "date", "amount"];

/** The first rows, under a list for each column that sets its type. */
export function PreviewTable({ preview, outline }: { preview: Preview; outline: Outline | undefined }) {
  const { header, rows, columnCount } = preview;
  if (columnCount === 0) return null;
  const width = Math.max(header.length, ...rows.map(({ length }) => length));
  const columns = `${width < columnCount ? `${width} of ` : ""}${formatCount(columnCount, "column")}`;
  const types = new Map(Object.entries(typesOf(settings.read, outline)));
  return (
    <figure>
      <figcaption>
        The first {formatCount(rows.length, "row")}, {columns}
      </figcaption>
      <table tabindex={0}>
        <thead>
          <tr>
            {header.map((name) => (
              <th scope="col">{name}</th>
            ))}
          </tr>
          <tr class="types">
            {outline?.columns.slice(0, width).map(({ name }) => (
              <td key={name}>
                <Choice
                  label={`Type of ${name}`}
                  value={types.get(name)}
                  choices={TYPES}
                  unset="as it is"
                  onChoose={(type) => edit("read", { types: { [name]: type } })}
                />
              </td>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((fields) => (
            <tr>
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
