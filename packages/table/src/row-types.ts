// The types of rows after each step. A row type may name its columns, or allow any name, or do both.
import type { AggregateFunction, CountingFunction, NumberFunction } from "./steps/aggregate-functions.js";
import type { Change } from "./steps/diff.js";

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

/** A row in which some columns have other names. */
export type Renamed<Row, Names> = Flat<
  Without<Row, NameOf<keyof Names> | Names[keyof Names]> & {
    -readonly [Old in keyof Names as Names[Old] & string]: Row[NameOf<Old> & keyof Row];
  }
>;

/** A row with a column for the result of each callback. */
export type Derived<Row, Callbacks> = Flat<
  Without<Row, NameOf<keyof Callbacks>> & {
    -readonly [Name in keyof Callbacks]: Callbacks[Name] extends (...args: never[]) => infer Result
      ? Stored<Result>
      : never;
  }
>;

/** A value as a table holds it. An object with `toJSON`, such as a URL, becomes what that gives. */
type Stored<Value> = Value extends Date ? Value : Value extends { toJSON(): infer Json } ? Json : Value;

/** A key such as 2031 is a number in an object literal, and text in a row. */
type NameOf<Key> = Key extends number ? `${Key}` | Key : Key;

type NamedKeys<Row> = keyof { [Key in keyof Row as string extends Key ? never : Key]: unknown };

/** A function of a column, as `aggregate` takes it. */
export type AggregateCall<Name extends string = string> = "count()" | `${AggregateFunction}(${Name})`;

/** The row of a group: its keys, and then each result. */
export type Aggregated<Row, By extends keyof Row, Results> = Flat<
  Picked<Row, By> & { -readonly [Name in keyof Results]: ResultOf<Row, Results[Name]> }
>;

/** The same with a pivot, whose columns are named by the data. */
export type Pivoted<Row, By extends keyof Row, Results> = Picked<Row, By> &
  Record<string, ResultOf<Row, Results[keyof Results]> | Row[By]>;

type ResultOf<Row, Call> = Call extends `${CountingFunction}(${string})`
  ? number
  : Call extends `sum(${infer Name})`
    ? (bigint extends ValueOf<Row, Name> ? bigint : never) | number | null
    : Call extends `${NumberFunction}(${string})`
      ? number | null
      : Call extends `${"min" | "max"}(${infer Name})`
        ? // Text that holds numbers is compared as numbers, and gives one.
          ValueOf<Row, Name> | (string extends ValueOf<Row, Name> ? number : never) | null
        : Call extends `${string}(${infer Name})`
          ? ValueOf<Row, Name> | null
          : never;

type ValueOf<Row, Name> = Name extends keyof Row ? Exclude<Row[Name], undefined> : unknown;

/** The row of a join of this kind. Where a side has no partner, its text is empty and its other values are null. */
export type JoinedAs<Kind, Left, On, Right> = Kind extends "semi" | "anti"
  ? Left
  : Kind extends "inner"
    ? Joined<Left, Right>
    : Joined<Kind extends "full" ? OrNull<Left, On> : Left, OrNull<Right, never>>;

type OrNull<Row, Except> = { [Key in keyof Row]: Key extends Except ? Row[Key] : Row[Key] | null };

/** A row of `diff`. */
export type Changed<Old, Newer> = Joined<
  { change: Change },
  { [Key in keyof Old]: Old[Key] | (Key extends keyof Newer ? Newer[Key] : never) } & Without<
    Newer,
    keyof Old
  >
>;

type Flat<Row> = { [Key in keyof Row]: Row[Key] };
