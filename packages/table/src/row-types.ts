// The types of rows after each step. A row type may name its columns, or allow any name, or do both.

/** The name of a column of a row. */
export type KeyOf<Row> = keyof Row & string;

/** A row of just these columns. */
export type Picked<Row, Name extends keyof Row> = { [Key in Name]: Row[Key] };

/** A row without these columns. Unlike `Omit`, it keeps the named columns of a row that allows any name. */
export type Without<Row, Name> = { [Key in keyof Row as Exclude<Key, Name>]: Row[Key] };

/** The columns of one row and then those of another, where a name that both have gets `_2` on the right. */
export type Joined<Left, Right> = Left & {
  [Key in keyof Right as string extends Key
    ? Key
    : Key extends NamedKeys<Left> & string
      ? `${Key}_2`
      : Key]: Right[Key];
};

type NamedKeys<Row> = keyof { [Key in keyof Row as string extends Key ? never : Key]: unknown };
