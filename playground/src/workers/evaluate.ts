// The worker that runs leval. It does one task at a time, and hears no message until that is over.

import { Session, initSync, type Host } from "../../generated/leval.js";
import { asStrategy, type Name, type Order, type Report, type Task } from "../protocol.ts";
import { isRevoked, waitForTyping } from "./blocking.ts";

/** How often reports go out, in milliseconds. */
const BEAT = 40;
/** Looking for Stop waits for the browser's other processes, so it is done less often. */
const BEATS_PER_LOOK = 4;

/** The page, as one session sees it. */
class PageHost implements Host {
  readonly hasColour = true;
  private outbox: Report[] = [];
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private nextBeat = 0;
  private beats = 0;
  private hasStopped = false;

  constructor(private order: Order) {}

  get columns(): number {
    return this.order.columns;
  }

  begin(order: Order): void {
    this.order = order;
    this.nextBeat = Date.now() + BEAT;
    this.hasStopped = false;
  }

  write(bytes: Uint8Array): void {
    const text = this.decoder.decode(bytes, { stream: true });
    const last = this.outbox.at(-1);
    if (last?.kind === "output") last.text += text;
    else this.outbox.push({ kind: "output", text });
  }

  notice(json: string): void {
    this.outbox.push(JSON.parse(json) as Report);
  }

  wantsStop(lastChance: boolean): boolean {
    // The clock may be set back.
    if (!lastChance && Math.abs(this.nextBeat - Date.now() - BEAT / 2) <= BEAT / 2) return false;
    this.send();
    this.beats += 1;
    const looks = lastChance || this.beats % BEATS_PER_LOOK === 0;
    const stops = looks && !this.hasStopped && isRevoked(this.order.goAhead);
    this.hasStopped ||= stops;
    this.nextBeat = Date.now() + BEAT;
    return stops;
  }

  waitForTyping(): string {
    const ticket = crypto.getRandomValues(new Uint32Array(4)).join("-");
    this.send({ kind: "reading", ticket });
    return JSON.stringify(waitForTyping(this.order, ticket));
  }

  send(...reports: Report[]): void {
    const all = this.outbox.concat(reports);
    this.outbox = [];
    if (all.length > 0) postMessage(all);
  }
}

let host: PageHost | undefined;
let session: Session | undefined;

function perform(task: Task, host: PageHost): Session {
  if ("flags" in task) {
    session?.free();
    session = new Session(host, task.flags);
  }
  if (!session) throw new Error("there is no session");
  if (task.kind === "start") session.start(JSON.stringify(task.definitions));
  if (task.kind === "compare") session.compare(task.name, task.text);
  if (task.kind === "enter") session.enter(task.text);
  if (task.kind === "run") {
    const page = session.run(task.name, task.text, task.records);
    if (page !== undefined) host.send({ kind: "recorded", page });
  }
  return session;
}

function explain(error: unknown): string {
  const isOverflow = error instanceof Error && /stack|recursion/i.test(error.message);
  if (isOverflow) return "Code is nested too deeply for this browser";
  return `The browser has no more memory for leval, or leval has a bug (${String(error)})`;
}

addEventListener("message", ({ data: order }: MessageEvent<Order>) => {
  host ??= new PageHost(order);
  host.begin(order);
  try {
    initSync({ module: order.module });
    const session = perform(order.task, host);
    const names = JSON.parse(session.names()) as Name[];
    host.send({ kind: "done", strategy: asStrategy(session.strategy()) ?? "lazy", names });
  } catch (error) {
    host.send({ kind: "crashed", message: explain(error) });
  }
});
