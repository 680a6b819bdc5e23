// The page's end of the worker: it queues tasks, stops them, and replaces a worker that is lost.

import { Mailbox } from "./mailbox.ts";
import type { Complaint, Definition, Name, Order, Report, Strategy, Task, Typed } from "./protocol.ts";

/** How long a worker has to obey Stop, in milliseconds. One operation on a huge number cannot. */
const PATIENCE = 3000;

/** A phone ends a tab long before it has as much as a desktop would give. */
const LIMIT = matchMedia("(pointer: coarse)").matches ? "max-memory=256M" : "max-memory=512M";

export type State = "ready" | "running" | "reading";

export interface Listener {
  columns(): number;
  /** A task begins. */
  began(task: Task): void;
  /** A program takes this line. */
  read(text: string): void;
  output(text: string): void;
  complained(complaint: Complaint): void;
  drew(svg: string): void;
  recorded(page: string): void;
  done(task: Task, strategy: Strategy, names: Name[]): void;
  /** The session is gone, and a fresh one will make its definitions again. */
  lost(message: string): void;
  /** These inputs were typed ahead, and now nobody will read them. */
  returned(texts: string[]): void;
  changed(state: State): void;
}

export const flagsFor = (...flags: (string | undefined)[]): string => [LIMIT, ...flags].filter(Boolean).join("+");

export class Evaluator {
  private worker: Worker | undefined;
  private readonly mailbox = new Mailbox();
  private current: Order | undefined;
  private waiting: Task[] = [];
  /** Set while the program waits for typing. */
  private ticket: string | undefined;
  private definitions: Definition[] = [];
  private strategy: Strategy = "lazy";
  private deadline: number | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly listener: Listener,
  ) {}

  get state(): State {
    if (!this.current) return "ready";
    return this.ticket === undefined ? "running" : "reading";
  }

  /** The inputs that wait for their turn. */
  get typedAhead(): string[] {
    return this.waiting.flatMap((task) => (task.kind === "enter" && task.isTyped ? [task.text] : []));
  }

  /** Whether an input of the page's own, which is always `:strategy`, has yet to be answered. */
  get isChangingStrategy(): boolean {
    return [this.current?.task, ...this.waiting].some((task) => task?.kind === "enter" && !task.isTyped);
  }

  /** Begins a fresh session at once, whatever is running. */
  restart(task: Task & { flags: string }): void {
    if (this.current) this.abandon();
    this.dropWaiting();
    this.waiting.push(task);
    this.proceed();
  }

  /** Stops what is running, and then does `task` in the same session. */
  interruptWith(task: Task): void {
    this.stop();
    this.waiting.push(task);
    this.proceed();
  }

  /** Text that is typed ahead goes to whoever reads next: the program or the REPL. */
  type(text: string): void {
    this.waiting.push({ kind: "enter", text, isTyped: true });
    this.proceed();
  }

  endInput(): void {
    this.answer({ kind: "end" });
  }

  stop(): void {
    this.dropWaiting();
    if (!this.current || this.current.task.kind === "start") return this.listener.changed(this.state);
    URL.revokeObjectURL(this.current.goAhead);
    this.deadline ??= window.setTimeout(() => this.recover("Interrupted"), PATIENCE);
    this.answer({ kind: "stop" });
  }

  private dropWaiting(): void {
    const texts = this.typedAhead;
    this.waiting = [];
    if (texts.length > 0) this.listener.returned(texts);
  }

  private proceed(): void {
    const task = this.waiting[0];
    if (task && !this.current) {
      this.waiting.shift();
      this.begin(task);
    } else if (task?.kind === "enter" && this.ticket !== undefined && this.deadline === undefined) {
      this.waiting.shift();
      this.listener.read(task.text);
      this.answer({ kind: "line", text: task.text });
    }
    this.listener.changed(this.state);
  }

  private begin(task: Task): void {
    if (task.kind === "start") this.definitions = task.definitions.slice();
    if (task.kind === "run") this.definitions = [];
    if ("flags" in task) this.strategy = task.strategy;
    const goAhead = URL.createObjectURL(new Blob(["go"], { type: "text/plain" }));
    this.current = { task, goAhead, module: this.module, mailbox: this.mailbox.address, columns: this.listener.columns() };
    this.listener.began(task);
    this.worker ??= this.startWorker();
    this.worker.postMessage(this.current);
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL("workers/evaluate.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Report[]>) => data.forEach((report) => this.hear(report));
    worker.onerror = () => this.recover("The evaluator could not be loaded; reload the page");
    return worker;
  }

  private hear(report: Report): void {
    switch (report.kind) {
      case "output":
        return this.listener.output(report.text);
      case "defined":
        return void this.definitions.push(report.definition);
      case "error":
      case "warning":
        return this.listener.complained(report);
      case "picture":
        return this.listener.drew(report.svg);
      case "recorded":
        return this.listener.recorded(report.page);
      case "crashed":
        return this.recover(report.message);
      case "reading":
        this.ticket = report.ticket;
        if (this.deadline !== undefined) this.answer({ kind: "stop" });
        return this.proceed();
      case "done":
        this.strategy = report.strategy;
        if (this.current) this.listener.done(this.current.task, report.strategy, report.names);
        this.endTask();
        return this.proceed();
    }
  }

  private answer(typed: Typed): void {
    if (this.ticket !== undefined) this.mailbox.deliver(this.ticket, typed);
    this.ticket = undefined;
    this.listener.changed(this.state);
  }

  private endTask(): void {
    if (this.current) URL.revokeObjectURL(this.current.goAhead);
    window.clearTimeout(this.deadline);
    this.current = this.ticket = this.deadline = undefined;
  }

  private abandon(): void {
    // A worker that waits for typing is not ended until that wait is.
    this.answer({ kind: "stop" });
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.endTask();
  }

  private recover(message: string): void {
    const task = this.current?.task;
    this.abandon();
    this.listener.lost(message);
    // If starting is what failed, it must not be tried in the same way for ever.
    if (task?.kind !== "start" || task.definitions.length > 0) {
      const definitions = task?.kind === "start" ? [] : this.definitions;
      this.waiting.unshift({ kind: "start", flags: flagsFor(this.strategy), strategy: this.strategy, definitions });
    } else {
      this.dropWaiting();
    }
    this.proceed();
  }
}
