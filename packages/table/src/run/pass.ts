import { type Spill, WideRowError } from "@procflow/csv-wasm/cells";
import type { Enumerable } from "@procflow/iter";
import { nextTurn, timeIsUp } from "@procflow/iter/engine";
import { platform } from "#platform";
import { TableError } from "../errors.js";
import type { TableFormat } from "../formats/format.js";
import type { ObjectTaker, OpenPass, PassContext, Plan, Settings, SourcePass } from "../plan/plan.js";
import type { Place, Rows } from "../plan/rows.js";
import type { Layout, Sample, Shape } from "../plan/shape.js";
import type { BoundStep, RunningStep } from "../plan/step.js";
import { type SharedOutput, shareFiles } from "../threads/share.js";
import { Chain } from "./chain.js";
import { ProgressMeter } from "./progress.js";
import { SourceRows } from "./source-rows.js";
import { startSteps } from "./start-steps.js";

/** Opens a pass over a plan, gives it to `use`, and closes it however that ends. */
export async function withPass<T>(plan: Plan, use: (pass: Pass) => T | Promise<T>): Promise<T> {
  const pass = new Pass(plan);
  try {
    return await use(await pass.bind());
  } finally {
    await pass.close();
  }
}

/** One run of a plan: `bind` it, read its `parts` once, and `close` it however that ends. */
export class Pass implements OpenPass, PassContext {
  /** The columns after the last step, once the pass is bound. */
  shape!: Shape;
  sourceShape!: Shape;
  readonly settings: Settings;
  private readonly source: SourcePass;
  private opening: Promise<Shape> | undefined = undefined;
  private rows!: SourceRows;
  private sampled!: SourceRows;
  private readonly bound: BoundStep[] = [];
  private readonly started: RunningStep[] = [];
  private readonly others: { close(): unknown }[] = [];

  constructor(private readonly plan: Plan) {
    this.settings = plan.settings;
    this.source = plan.source(this);
  }

  get format(): TableFormat | undefined {
    return this.source.format;
  }

  /** Reads the headers, and checks each step against its columns. */
  async bind(): Promise<this> {
    this.sourceShape = await this.openSource();
    this.shape = this.sourceShape;
    this.rows = new SourceRows(this.source, this.shape);
    const { settings } = this;
    const sampled = await this.sampledRows();
    this.sampled = sampled;
    const context = {
      settings,
      createSpill: () => this.createSpill(),
      own: this.own.bind(this),
      open: (plan: Plan) => this.open(plan),
      sample: (bytes?: number) => sampled.sample(bytes),
      watchSample: async () => sampled === this.rows && sampled.watchSample(),
      sampleSoFar: () => sampled.sampleSoFar(),
    };
    for (const step of this.plan.steps) {
      if (this.shape.columns.length === 0 && !step.bindsEmpty) continue;
      const bound = await step.bind(this.shape, context);
      this.bound.push(bound);
      this.shape = bound.shape;
    }
    return this;
  }

  /** In place of `bind`: the objects of a plan whose steps are all operators, where they serve `taker` better than cells. */
  async asObjects(taker: ObjectTaker): Promise<Enumerable<unknown> | undefined> {
    const { operators } = this.plan;
    const items = operators && (await this.source.asObjects?.(taker));
    return items && operators?.reduce((input, operator) => operator(input), items);
  }

  /** In place of `bind`: JSON that no step touches, copied value by value, whatever its shape. */
  async asJson(array: boolean): Promise<AsyncIterable<Iterable<Uint8Array>> | undefined> {
    // A copy does not count rows, which a report of progress needs.
    return this.plan.steps.length === 0 && !this.settings.onProgress
      ? this.source.asJson?.(array)
      : undefined;
  }

  /** With `output`, other threads may write rows there themselves, so the caller must flush after each part. */
  async *parts(wanted?: Layout, output?: SharedOutput): AsyncGenerator<Iterable<Rows>> {
    const { started, settings } = this;
    const keep = await startSteps(await this.openSource(), this.bound, wanted, started);
    const chain = new Chain(started);
    const meter = settings.onProgress && new ProgressMeter(this.source, settings.onProgress);
    const share = shareFiles({ steps: started, chain, keep, output, settings, onRows: meter?.addRows });
    const absorbs = started.some((step) => step.absorbs);
    function* passAll(part: Iterable<Rows>): Generator<Rows | Promise<void>> {
      for (const rows of part) {
        meter?.addRows(rows.rowCount);
        yield* chain.push(rows);
        if (chain.isDone) return;
      }
    }
    for await (const part of chain.isDone ? [] : this.rows.parts(keep, share)) {
      for await (const piece of splitAtWaits(passAll(part))) {
        // The caller gets no part while there is nothing in it, so that a fault leaves no header behind.
        if (absorbs) Array.from(piece);
        else yield piece;
      }
      if (chain.isDone) break;
    }
    if (!chain.isDone) meter?.finish();
    await this.source.close();
    yield* splitAtWaits(chain.end());
    for (const step of started) step.finish?.();
  }

  /** Runs the steps for what they report, and drops any rows that they give. */
  async drain(): Promise<void> {
    for await (const part of this.parts()) Array.from(part);
  }

  sample(bytes?: number): Promise<Sample> {
    return this.sampled.sample(bytes);
  }

  createSpill(): Spill {
    return this.own(platform.createSpill());
  }

  own<T extends { close(): unknown }>(resource: T): T {
    this.others.push(resource);
    return resource;
  }

  open(plan: Plan): Promise<Pass> {
    return this.own(new Pass(plan)).bind();
  }

  /** Ends every read, also one that waits for a silent input. The steps stay as they are until `close`. */
  async stop(): Promise<void> {
    const passes = this.others.filter((other) => other instanceof Pass);
    await Promise.all([this.source.close(), ...passes.map((pass) => pass.stop())]);
  }

  async close(): Promise<void> {
    for (const { work } of this.started.splice(0)) work.close();
    await Promise.all([this.source, ...this.others.splice(0)].map((each) => each.close()));
  }

  private async sampledRows(): Promise<SourceRows> {
    const whole = this.plan.sampleFrom?.(this);
    if (!whole) return this.rows;
    this.others.push(whole);
    await whole.open();
    return new SourceRows(whole, this.shape);
  }

  private openSource(): Promise<Shape> {
    this.opening ??= this.source.open();
    return this.opening;
  }
}

/** Gives the rows in parts, and waits between two parts where a step asks to or the event loop is due. */
async function* splitAtWaits(items: Iterator<Rows | Promise<void>>): AsyncGenerator<Iterable<Rows>> {
  let wait: Promise<void> | undefined;
  function* untilWait(): Generator<Rows> {
    try {
      while (!wait) {
        const { done, value } = items.next();
        if (done) return;
        if (value instanceof Promise) wait = value;
        else {
          yield value;
          if (timeIsUp()) wait = new Promise(nextTurn);
        }
      }
    } catch (error) {
      throw error instanceof WideRowError ? wideRow(error.place) : error;
    }
  }
  do {
    wait = undefined;
    yield untilWait();
    await wait;
  } while (wait);
}

function wideRow({ row, file }: Place): TableError {
  const problem = `Row ${row} has a value past the last column, which would be lost or misplaced.`;
  return new TableError("wide-row", `${problem} Mend the row, or give the header a name for that column.`, {
    file,
  });
}
