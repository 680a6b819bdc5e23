// Joins the editor, the REPL and the evaluator.

import { Editor } from "./editor.ts";
import { byId, find, showProblem } from "./elements.ts";
import { Evaluator, flagsFor, type Listener, type State } from "./evaluator.ts";
import { Programs, type Program } from "./programs.ts";
import { Prompt } from "./prompt.ts";
import type { Strategy, Task } from "./protocol.ts";
import { setNames } from "./scheme.ts";
import { showStepper } from "./stepper.ts";
import { Transcript } from "./transcript.ts";

const STATES: Record<State, string> = { ready: "Ready", running: "Running", reading: "Waiting for input" };

export class Workbench {
  readonly programs: Programs;
  readonly evaluator: Evaluator;
  readonly transcript = new Transcript(byId("transcript"), byId("repl"));
  readonly prompt: Prompt;
  private readonly editor: Editor;
  private readonly strategySwitch = find("strategy", HTMLSelectElement);
  /** The session's strategy, once there is a session. */
  private strategy: Strategy | undefined;

  constructor(module: WebAssembly.Module) {
    this.evaluator = new Evaluator(module, this.listener());
    this.editor = new Editor(byId("editor"), (text) => this.programs.change({ text }));
    this.prompt = new Prompt(byId("prompt"), {
      isReading: () => this.evaluator.state === "reading",
      enter: (text) => this.evaluator.type(text),
      endInput: () => this.evaluator.endInput(),
      stop: () => this.evaluator.stop(),
    });
    this.programs = new Programs({
      show: (program, isDraft, runs) => this.show(program, isDraft, runs),
      update: (text) => this.editor.replace(text),
      complain: showProblem,
    });
    this.programs.followAddress();
  }

  /** `tool` is one of the command's flags, or the stepper. */
  run(tool?: "trace" | "reduce" | "stepper"): void {
    const { name, strategy } = this.programs.current;
    const records = tool === "stepper";
    const flags = flagsFor(strategy, records ? undefined : tool);
    this.editor.noteRun(name);
    this.evaluator.restart({ kind: "run", flags, name, text: this.editor.text, records });
  }

  compare(): void {
    this.evaluator.interruptWith({ kind: "compare", name: this.programs.current.name, text: this.editor.text });
  }

  chooseStrategy(strategy: Strategy): void {
    this.programs.change({ strategy });
    this.evaluator.interruptWith({ kind: "enter", text: `:strategy ${strategy}` });
  }

  /** Makes the program that is being visited the draft, as an edit that Undo takes back. */
  adopt(): void {
    const { text, strategy } = this.programs.current;
    this.programs.visit(null);
    this.editor.replace(text);
    if (strategy) this.chooseStrategy(strategy);
    this.editor.focus();
  }

  private show({ name, text, strategy }: Program, isDraft: boolean, runs: boolean): void {
    this.editor.show(text);
    byId("name").textContent = isDraft ? "Your draft" : name;
    byId("visiting").hidden = isDraft;
    this.strategySwitch.value = strategy ?? "lazy";
    if (runs) {
      this.run();
    } else if (!this.strategy) {
      this.evaluator.restart({ kind: "start", flags: flagsFor(strategy), definitions: [] });
    } else if (this.strategy !== (strategy ?? "lazy")) {
      // The definitions stay, and a `#lang` line still has its say at the next run.
      this.strategy = strategy ?? "lazy";
      this.evaluator.interruptWith({ kind: "enter", text: `:strategy ${this.strategy}` });
    }
  }

  private began(task: Task): void {
    if (task.kind === "run" || task.kind === "compare") this.transcript.clear();
    if (task.kind === "compare") this.editor.noteRun(task.name);
    if (task.kind === "enter") this.echo(task.text);
  }

  private echo(text: string): void {
    this.transcript.writeLine(text, "typed");
    this.transcript.draw(true);
  }

  private done(task: Task, strategy: Strategy): void {
    // `:strategy` works the switch too.
    if (task.kind === "enter" && strategy !== this.strategy && strategy !== this.programs.current.strategy && this.evaluator.isLast) {
      this.programs.change({ strategy });
    }
    this.strategy = strategy;
    if (this.evaluator.isLast) this.strategySwitch.value = strategy;
  }

  private changed(state: State): void {
    // The state must not be ahead of the text.
    if (state !== "running") this.transcript.draw();
    if (state === "reading" && document.body.dataset.state !== state && !this.editor.hasFocus) this.prompt.focus();
    document.body.dataset.state = state;
    byId("status").textContent = STATES[state];
    byId("end").hidden = state !== "reading";
  }

  private listener(): Listener {
    return {
      columns: () => this.transcript.columns(),
      began: (task) => this.began(task),
      read: (text) => this.echo(text),
      output: (text) => this.transcript.write(text),
      complained: (complaint) => this.editor.mark(complaint),
      recorded: showStepper,
      done: (task, strategy, names) => {
        setNames(names);
        this.done(task, strategy);
      },
      lost: (message) => {
        this.transcript.freshLine();
        this.transcript.writeLine(`error: ${message}`, "red");
        this.transcript.writeLine("leval had to start a fresh session.", "");
      },
      changed: (state) => this.changed(state),
    };
  }
}
