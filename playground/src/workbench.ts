// Joins the editor, the REPL and the evaluator.

import { ownStrategy } from "../generated/leval.js";
import { dialectEdit, dialectOf } from "./dialect.ts";
import { Editor } from "./editor.ts";
import { byId, element, find, showProblem } from "./elements.ts";
import { Evaluator, flagsFor, type Listener, type State } from "./evaluator.ts";
import { Programs, fileName } from "./programs.ts";
import { Prompt } from "./prompt.ts";
import { asStrategy, type Strategy, type Task } from "./protocol.ts";
import { setNames } from "./scheme.ts";
import type { Program } from "./shelf.ts";
import { showStepper } from "./stepper.ts";
import { Transcript } from "./transcript.ts";

const STATES: Record<State, string> = { ready: "Ready", running: "Running", reading: "Waiting for input" };

const strategyOf = ({ strategy, text }: Program): Strategy => strategy ?? asStrategy(ownStrategy(text)) ?? "lazy";

export class Workbench {
  readonly programs: Programs;
  readonly evaluator: Evaluator;
  readonly transcript = new Transcript(byId("transcript"), byId("repl"));
  readonly prompt: Prompt;
  private readonly editor: Editor;
  /** It shows the open program's choice. The REPL's heading shows the session's strategy. */
  private readonly strategySwitch = find("strategy", HTMLSelectElement);
  private readonly dialectSwitch = find("dialect", HTMLSelectElement);
  /** The session's strategy, once there is a session. */
  private strategy: Strategy | undefined;

  constructor(module: WebAssembly.Module) {
    this.evaluator = new Evaluator(module, this.listener());
    this.editor = new Editor(byId("editor"), (text) => this.edited(text), () => this.run());
    this.dialectSwitch.addEventListener("change", () => this.editor.edit(dialectEdit(this.editor.text, this.dialectSwitch.value)));
    this.prompt = new Prompt(byId("prompt"), {
      isReading: () => this.evaluator.state === "reading",
      enter: (text) => this.evaluator.type(text),
      endInput: () => this.evaluator.endInput(),
      stop: () => this.evaluator.stop(),
    });
    this.programs = new Programs({
      show: (program, runs) => this.show(program, runs),
      update: (program) => {
        this.editor.follow(program.text);
        this.label(program);
      },
      complain: showProblem,
    });
    this.programs.followAddress();
  }

  /** `tool` is one of the command's flags, or the stepper. */
  run(tool?: "trace" | "reduce" | "stepper"): void {
    const { current } = this.programs;
    const [name, records] = [fileName(current), tool === "stepper"];
    const flags = flagsFor(current.strategy, tool === "stepper" ? undefined : tool);
    this.editor.noteRun(name);
    this.evaluator.restart({ kind: "run", flags, strategy: strategyOf(current), name, text: this.editor.text, records });
  }

  compare(): void {
    this.evaluator.interruptWith({ kind: "compare", name: fileName(this.programs.current), text: this.editor.text });
  }

  /** Undefined is "as the program says". */
  chooseStrategy(strategy: Strategy | undefined): void {
    this.programs.change({ strategy });
    this.adjustSession();
  }

  private edited(text: string): void {
    this.programs.change({ text });
    this.dialectSwitch.value = dialectOf(text);
  }

  private show(program: Program, runs: boolean): void {
    this.editor.show(program.text);
    this.label(program);
    if (runs) this.run();
    else this.adjustSession();
  }

  private label({ name, text, strategy }: Program): void {
    byId("name").textContent = name || "Program";
    this.strategySwitch.value = strategy ?? "";
    this.dialectSwitch.value = dialectOf(text);
  }

  /** Gives the session the open program's strategy. The definitions stay. */
  private adjustSession(): void {
    const strategy = strategyOf(this.programs.current);
    if (!this.strategy) this.evaluator.restart({ kind: "start", flags: flagsFor(strategy), strategy, definitions: [] });
    else if (strategy !== this.strategy || this.evaluator.isChangingStrategy) this.evaluator.interruptWith({ kind: "enter", text: `:strategy ${strategy}`, isTyped: false });
  }

  private began(task: Task): void {
    if (task.kind === "run" || task.kind === "compare") this.transcript.clear();
    if (task.kind === "compare") this.editor.noteRun(task.name);
    if (task.kind === "enter") this.echo(task.text);
    if ("strategy" in task) this.noteStrategy(task.strategy);
  }

  private noteStrategy(strategy: Strategy): void {
    this.strategy = strategy;
    byId("session").textContent = strategy;
  }

  private echo(text: string): void {
    this.transcript.beginReply();
    this.transcript.writeLine(text, "typed");
    this.transcript.draw(true);
  }

  private done(task: Task, strategy: Strategy): void {
    // A `:strategy` that was typed works the switch too.
    if (task.kind === "enter" && task.isTyped && strategy !== this.strategy) {
      this.programs.change({ strategy });
      this.label(this.programs.current);
    }
    this.noteStrategy(strategy);
  }

  private changed(state: State): void {
    // The state must not be ahead of the text.
    if (state !== "running") this.transcript.draw();
    if (state === "reading" && document.body.dataset.state !== state && !this.editor.hasFocus) this.prompt.focus();
    document.body.dataset.state = state;
    byId("status").textContent = STATES[state];
    byId("typed-ahead").replaceChildren(...this.evaluator.typedAhead.map((text) => element("div", text)));
    byId("end").hidden = state !== "reading";
  }

  private listener(): Listener {
    return {
      columns: () => this.transcript.columns(),
      began: (task) => this.began(task),
      read: (text) => this.echo(text),
      output: (text) => this.transcript.write(text),
      complained: (complaint) => {
        this.editor.mark(complaint);
        if (complaint.kind === "error") this.transcript.keepNextInView();
      },
      drew: (svg) => this.transcript.showPicture(svg),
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
      returned: (texts) => this.prompt.takeBack(texts),
      changed: (state) => this.changed(state),
    };
  }
}
