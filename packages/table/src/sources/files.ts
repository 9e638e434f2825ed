import { LACKING } from "@procflow/csv-wasm/cells";
import type { Enumerable } from "@procflow/iter";
import { compactJson, type OpenOptions } from "@procflow/transforms/table";
import { TableError } from "../errors.js";
import type { TableFormat } from "../formats/format.js";
import { formatNamed } from "../formats/list.js";
import { keyTypeOf } from "../plan/key-types.js";
import type { ObjectTaker, PassContext, RowSource, Segment, SourcePass } from "../plan/plan.js";
import type { Column, Shape } from "../plan/shape.js";
import { FilePass, viewOf } from "./file-pass.js";
import type { Input, OpenInput } from "./input.js";
import type { Naming } from "./text-reader.js";

export interface FilesSettings {
  readonly naming: Naming;
  /** For one input: the options with which a reader of text makes its objects. */
  readonly objectOptions?: object | undefined;
}

/** Some inputs as one table. Columns are matched by name, in order of first sight. */
export function filesSource(inputs: readonly Input[], settings: FilesSettings): RowSource {
  return (context) => new FilesPass(inputs, settings, context);
}

class FilesPass implements SourcePass {
  format: TableFormat | undefined = undefined;
  private shape!: Shape;
  /** The readings that are open, by the index of their input. */
  private readonly passes = new Map<number, FilePass>();
  private readonly told: Set<string>[] = [];
  private copied: OpenInput | undefined = undefined;
  private bytesDone = 0;
  private totalBytes: number | undefined = 0;
  private current: FilePass | undefined = undefined;
  private isClosed = false;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly settings: FilesSettings,
    private readonly context: PassContext,
  ) {}

  async open(): Promise<Shape> {
    const shapes: Shape[] = [];
    for (const index of this.inputs.keys()) {
      const pass = this.passOver(index);
      await pass.open();
      this.format ??= pass.format;
      shapes.push(pass.reader.shape);
      const size = pass.file?.size?.();
      this.totalBytes =
        size === undefined || this.totalBytes === undefined ? undefined : this.totalBytes + size;
      // There may be more files than descriptors, so a file that can be opened again is closed for now.
      if (this.inputs.length > 1 && pass.canReopen) await this.release(index);
    }
    this.shape = shapes.length === 1 ? (shapes[0] as Shape) : unionOf(shapes);
    return this.shape;
  }

  async *segments(): AsyncGenerator<Segment> {
    const isAlone = this.inputs.length === 1;
    for (const index of this.inputs.keys()) {
      if (this.isClosed) return;
      const pass = this.passOver(index);
      await pass.open();
      this.current = pass;
      if (isAlone || pass.reader.shape.columns.length > 0)
        yield pass.segment(isAlone ? undefined : this.placesIn(pass));
      this.bytesDone += pass.file?.bytesRead ?? 0;
      this.current = undefined;
      await this.release(index);
    }
  }

  progress(): { bytes: number; totalBytes: number | undefined } {
    return { bytes: this.bytesDone + (this.current?.file?.bytesRead ?? 0), totalBytes: this.totalBytes };
  }

  async asObjects(taker: ObjectTaker): Promise<Enumerable<unknown> | undefined> {
    const { objectOptions } = this.settings;
    return objectOptions && this.passOver(0).asObjects(taker, objectOptions);
  }

  async asJson(array: boolean): Promise<AsyncIterable<Iterable<Uint8Array>> | undefined> {
    const [input, other] = this.inputs;
    if (!input || other || input.options.format !== "json" || input.options.flatten) return undefined;
    const file = await input.open();
    this.copied = file;
    input.onTurn?.(formatNamed("json"), { columns: [], hasHeader: false, hasTags: true });
    const onNotice = input.options.onNotice ?? ((notice) => this.context.settings.tell(notice, file.name));
    return compactJson(viewOf(file), { ...(input.options as OpenOptions), onNotice }, array);
  }

  async close(): Promise<void> {
    const unopened = this.isClosed || this.copied ? [] : this.inputs.filter((_, index) => !this.told[index]);
    this.isClosed = true;
    await Promise.all([
      ...unopened.map((input) => input.release?.()),
      this.copied?.close(),
      ...[...this.passes.values()].map((pass) => pass.close()),
    ]);
  }

  private passOver(index: number): FilePass {
    this.told[index] ??= new Set();
    const pass =
      this.passes.get(index) ??
      new FilePass(this.inputs[index] as Input, this.settings.naming, this.context, this.told[index]);
    this.passes.set(index, pass);
    if (this.isClosed) void pass.close();
    return pass;
  }

  private async release(index: number): Promise<void> {
    await this.passes.get(index)?.close();
    this.passes.delete(index);
  }

  private placesIn({ reader, file }: FilePass): number[] | undefined {
    const own = reader.shape.columns.map(matchName);
    const all = this.shape.columns.map(matchName);
    const isSame = own.length === all.length && own.every((name, index) => name === all[index]);
    if (isSame || !reader.shape.hasHeader) return undefined;
    const indexes = new Map(own.map((name, index) => [name, index]));
    const places = all.map((name) => indexes.get(name) ?? LACKING);
    if (places.filter((place) => place !== LACKING).length === own.length) return places;
    const problem = "The file gained a column while it was being read. Run the job again.";
    throw new TableError("file-changed", problem, { file: file?.name });
  }
}

function unionOf(shapes: readonly Shape[]): Shape {
  const columns = new Map<string, Column>();
  for (const shape of shapes) {
    for (const column of shape.columns) {
      const name = matchName(column, 0, shape.columns);
      const known = columns.get(name);
      const mayHold = keyTypeOf(known?.slot, column.slot);
      if (!known) columns.set(name, column);
      // Only what all files say of a column holds for the whole of it.
      else if (known.slot.type !== column.slot.type || known.slot.isText !== column.slot.isText)
        columns.set(name, { ...known, slot: { mayHold } });
      else columns.set(name, { ...known, slot: { ...known.slot, mayHold, native: undefined } });
    }
  }
  const hasHeader = shapes.some((shape) => shape.hasHeader);
  const hasTags = shapes.some((shape) => shape.hasTags);
  return { columns: [...columns.values()], hasHeader, hasTags, separator: shapes[0]?.separator };
}

/** Names are equal in any Unicode normal form, unless one file has both forms and so tells them apart. */
function matchName({ key }: Column, _index: number, columns: readonly Column[]): string {
  const normal = key.normalize();
  return normal === key || !columns.some((other) => other.key === normal) ? normal : key;
}
