// Loads leval, and gives the buttons and keys their jobs.

import init, { Session } from "../generated/leval.js";
import wasmAddress from "../generated/leval_bg.wasm?url";
import { byId, find, onClick, showProblem } from "./elements.ts";
import { setUpFiles } from "./files.ts";
import { setUpGallery } from "./gallery.ts";
import { installServiceWorker } from "./mailbox.ts";
import { setUpMyPrograms } from "./my-programs.ts";
import { asStrategy } from "./protocol.ts";
import { setUpSharing } from "./sharing.ts";
import { SILENT_HOST } from "./silent-host.ts";
import { setUpTheme } from "./theme.ts";
import { Workbench } from "./workbench.ts";

/** A browser optimises only code that has run for a while. This has it start before the first program. */
function warmUp(): void {
  const session = new Session(SILENT_HOST, "lazy");
  session.run("", "(define (from n) (cons n (from (+ n 1)))) (define all (from 0)) (list-ref (filter odd? all) 20000)", false);
  session.free();
}

/** The worker gets the same module. This copy warms it up, indents text and decodes files. */
async function load(): Promise<WebAssembly.Module> {
  const response = await fetch(wasmAddress);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const module = await WebAssembly.compile(await response.arrayBuffer());
  await init({ module_or_path: module });
  warmUp();
  await installServiceWorker();
  return module;
}

function setUpControls(bench: Workbench): void {
  onClick("run", () => bench.run());
  onClick("stop", () => bench.evaluator.stop());
  onClick("compare", () => bench.compare());
  onClick("trace", () => bench.run("trace"));
  onClick("reduce", () => bench.run("reduce"));
  onClick("step", () => bench.run("stepper"));
  onClick("end", () => bench.evaluator.endInput());
  onClick("clear", () => bench.transcript.clear());
  onClick("repl", () => document.getSelection()?.toString() || bench.prompt.focus());
  const strategy = find("strategy", HTMLSelectElement);
  strategy.addEventListener("change", () => bench.chooseStrategy(asStrategy(strategy.value)));
  for (const button of document.querySelectorAll("dialog .close")) {
    button.addEventListener("click", () => button.closest("dialog")?.close());
  }
  addEventListener("keydown", (event) => {
    if (document.querySelector("dialog[open]")) return;
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.defaultPrevented) {
      event.preventDefault();
      bench.run();
    }
    if (event.key === "Escape" && !event.defaultPrevented) bench.evaluator.stop();
  });
}

setUpTheme();
try {
  const bench = new Workbench(await load());
  setUpControls(bench);
  setUpGallery((program) => bench.programs.open(program));
  setUpMyPrograms(bench.programs);
  setUpFiles(bench.programs);
  setUpSharing(bench.programs);
} catch (error) {
  byId("status").textContent = "Not loaded";
  showProblem(`leval could not be loaded: ${String(error)}`);
}
