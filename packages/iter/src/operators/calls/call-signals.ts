/** The signals of the calls that a concurrent step has in flight. */
export class CallSignals {
  private readonly controllers = new Set<AbortController>();
  private shared: AbortController | undefined = undefined;

  /** A signal costs more than a quick call, so callbacks that do not name one share it. */
  constructor(private readonly isNamed: boolean) {}

  start(): AbortController {
    if (!this.isNamed) {
      this.shared ??= new AbortController();
      return this.shared;
    }
    const controller = new AbortController();
    this.controllers.add(controller);
    return controller;
  }

  /** The call is over, and its signal will never abort. */
  finish(controller: AbortController): void {
    if (this.isNamed) this.controllers.delete(controller);
  }

  abortAll(reason: unknown): void {
    this.shared?.abort(reason);
    for (const controller of this.controllers) controller.abort(reason);
  }
}
