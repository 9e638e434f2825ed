interface Props {
  id?: string;
  label: string;
  value: unknown;
  choices: readonly unknown[];
  /** The name of the choice that leaves the value undefined. Without it there is no such choice. */
  unset: string | undefined;
  onChoose(value: unknown): void;
}

/** A list to choose from. The present value is added if it is not among the choices. */
export function Choice({ id, label, value, choices, unset, onChoose }: Props) {
  const all = [...new Set([...(unset ? [undefined] : []), ...choices, value])];
  const nameOf = (choice: unknown) => (typeof choice === "object" ? "by column" : String(choice ?? unset));
  const onChange = ({ target }: Event) => onChoose(all[(target as HTMLSelectElement).selectedIndex]);
  return (
    <select id={id} aria-label={label} onChange={onChange}>
      {all.map((choice) => (
        <option key={nameOf(choice)} selected={choice === value}>
          {nameOf(choice)}
        </option>
      ))}
    </select>
  );
}
// Without this list Vue would also pass the props on as attributes.
Choice.props = ["id", "label", "value", "choices", "unset", "onChoose"];
