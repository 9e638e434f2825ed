import * as kernel from "../../assembly/json/contract.js";
import { branchesOf, KeyTable } from "./key-table.js";
import type { JsonInputOptions } from "./options.js";
import { PushParser } from "./push-parser.js";
import type { Scanner } from "./scanner.js";

/** Lists the keys of all objects once each, in the order first seen: the `columns` for a `JsonParser`. */
export class JsonKeyFinder extends PushParser<string[]> {
  /** Whether a value so far was not an object. */
  hasOtherValues = false;
  private keys!: KeyTable;
  /** For each name, whether it has had a value that needs a column. */
  private readonly names = new Map<string, boolean>();
  private found: string[] = [];

  /** With `flatten`, all keys come at the end: only then is it known whether a `null` stood for an object. */
  constructor(private readonly options: JsonInputOptions & { flatten?: boolean | undefined } = {}) {
    super({ ...options, onNotice: undefined }, { product: kernel.TO_KEYS, flatten: options.flatten });
  }

  protected override start({ machine }: Scanner): void {
    this.keys = new KeyTable(machine);
  }

  protected override handle(status: number, scanner: Scanner): Error | undefined {
    this.hasOtherValues = scanner.get(kernel.OTHER_VALUES) === 1;
    if (status === kernel.KEYS_FULL) this.keys.makeRoom(scanner.get(kernel.ROWS_SEEN));
    if (status !== kernel.NEW_KEYS) return super.handle(status, scanner);
    for (const { name, isSolid, answer } of this.keys.questions(scanner.get(kernel.QUESTIONS))) {
      if (!this.names.has(name) && !this.options.flatten) this.found.push(name);
      this.names.set(name, isSolid || this.names.get(name) === true);
      answer(isSolid ? kernel.DROPPED : kernel.BRANCH);
    }
    return undefined;
  }

  protected take(): string[][] {
    const { found } = this;
    this.found = [];
    return found.length > 0 ? [found] : [];
  }

  protected override finish(): string[][] {
    if (!this.options.flatten) return [];
    const isBranch = branchesOf(this.names.keys());
    this.found = [...this.names].flatMap(([name, isSolid]) => (isSolid || !isBranch(name) ? [name] : []));
    return this.take();
  }
}
