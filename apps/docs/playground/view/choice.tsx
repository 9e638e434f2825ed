interface Props<T> {
  label: string;
  value: T;
  /** Each value with its name. The present value is added if it is not among them. */
  choices: [T, string][];
  onChoose(value: T): void;
}

export function Choice<T>({ label, value, choices, onChoose }: Props<T>) {
  const isListed = choices.some(([choice]) => choice === value);
  const all: [T, string][] = isListed ? choices : [...choices, [value, JSON.stringify(value)]];
  function onChange({ target }: Event): void {
    const chosen = all[(target as HTMLSelectElement).selectedIndex];
    if (chosen) onChoose(chosen[0]);
  }
  return (
    <label>
      {label}
      <select aria-label={label} value={all.find(([choice]) => choice === value)?.[1]} onChange={onChange}>
        {all.map(([, name]) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </label>
  );
}
