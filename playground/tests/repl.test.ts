import { readFileSync } from "node:fs";
import { expect, test } from "./site.ts";

test("the first answer comes with the book's prompts", async ({ site }) => {
  await site.open();
  await site.type("(list-ref integers 17)");
  expect(await site.text()).toBe(";;; L-Eval input:\n(list-ref integers 17)\n;;; L-Eval value:\n18\n;;; L-Eval input:\n");
});

test("Run prints the program's values, and the REPL has its definitions and no others", async ({ site }) => {
  await site.open();
  await site.type("(define old 1)");
  await site.press("Run");
  expect(await site.text()).toBe("(0 1 1 2 3 5 8 13 21 34)\n1\n;;; L-Eval input:\n");
  expect(await site.ask("(list-ref fibs 100)")).toBe("354224848179261915075");
  expect(await site.ask("old")).toContain("Unbound variable: old");
});

test("commands work, and the history outlasts a reload", async ({ site, page }) => {
  await site.open();
  await site.type("(define squares (map square integers))");
  await site.type("(list-ref squares 2)");
  expect(await site.ask(":peek squares")).toBe("(_ _ 9 . _)");
  expect(await site.ask(":time 1")).toMatch(/^1\nTime: \d/);
  expect(await site.ask("(exit 3)")).toContain("status 3");
  expect(await site.ask("(car squares)")).toBe("1");
  await page.reload();
  await site.until("Ready");
  await site.prompt.press("ArrowUp");
  await site.prompt.press("ArrowUp");
  await expect(site.prompt).toHaveText("(exit 3)");
  await site.prompt.press("ArrowDown");
  await expect(site.prompt).toHaveText("(car squares)");
});

test("Enter indents an unfinished input, and evaluates a finished one", async ({ site }) => {
  await site.open();
  await site.prompt.pressSequentially("(define (f x)\n(* x\n2))\n(f 21)\n");
  await expect(site.transcript).toContainText("42");
  expect(await site.text()).toContain("(define (f x)\n  (* x\n     2))\n");
});

test("the switch changes the strategy and keeps the definitions, and follows :strategy", async ({ site }) => {
  await site.run("(define (try a b) a)");
  await site.strategy.selectOption("strict");
  expect(await site.ask("(try 1 (/ 1 0))")).toContain("Division by zero");
  await site.press("Run");
  expect(await site.text()).toBe(";;; M-Eval input:\n");
  await site.type(":strategy by-name");
  await expect(site.strategy).toHaveValue("by-name");
});

test("a choice of strategy belongs to one program, and can be unset", async ({ site, page }) => {
  const runsAs = async (strategy: string, choice: string): Promise<void> => {
    await site.press("Run");
    expect(await site.text()).toContain(strategy === "strict" ? "M-Eval input" : "L-Eval input");
    await expect(page.locator("#session")).toHaveText(strategy);
    await expect(site.strategy).toHaveValue(choice);
  };
  await site.open();
  await site.editor.fill("1");
  await site.strategy.selectOption("by-name");
  await site.openFile("book.scm", Buffer.from("#lang sicp\n1"));
  await expect(site.editor).toContainText("sicp");
  await runsAs("strict", "");
  await site.strategy.selectOption("lazy");
  await runsAs("lazy", "lazy");
  await site.strategy.selectOption({ label: "as the program says" });
  await runsAs("strict", "");
  await site.editor.fill("2");
  await runsAs("lazy", "");
  await page.goBack();
  await runsAs("by-name", "by-name");
});

test("what is typed while a program runs waits in sight, and Stop hands it back", async ({ site, page }) => {
  await site.run("(let loop () (loop))", "Running");
  await site.type("(+ 40 2)", "Running");
  await expect(page.locator("#typed-ahead")).toHaveText("(+ 40 2)");
  await site.press("Stop");
  await expect(page.locator("#typed-ahead")).toBeEmpty();
  await expect(site.prompt).toHaveText("(+ 40 2)");
});

test(":more goes on with the last list that Run printed", async ({ site }) => {
  await site.run("(map - integers) 'done");
  expect(await site.ask(":more")).toMatch(/^\(-101 -102 /);
});

test("Ctrl-Enter in the REPL evaluates its input", async ({ site }) => {
  await site.open();
  await site.type("(define kept 21)");
  await site.prompt.fill("(* 2 kept)");
  await site.prompt.press("ControlOrMeta+Enter");
  await expect(site.transcript).toContainText("value:\n42");
});

test("advice names the page's controls, and no flag", async ({ site }) => {
  for (const [program, advice] of [
    ["(define items '()) (set! items (cons 1 items))", "choose strict in the strategy menu"],
    ["(let ((start (runtime))) (- (runtime) start))", "choose strict in the strategy menu"],
    ["(make-vector 100000000000)", "choose strict in the strategy menu"],
    ["#lang sicp\nintegers", "the strategy menu says lazy"],
    ["#lang sicp\n(repeat 1)", "choose lazy in the strategy menu"],
    ['(file-lines "a")', "not allowed in the playground"],
    ["(import (mine))", "the playground reads no files"],
    ["(except-last-pair '(1 2))", "`#lang mit`"],
    ["help", "write :help"],
  ] as const) {
    await site.run(program);
    await expect(site.transcript).toContainText(advice);
    expect(await site.text()).not.toMatch(/--[a-z]/);
  }
});

test("a program reads what is typed, up to the end of its input", async ({ site }) => {
  await site.run('(display "Name: ") (define name (read-line)) (display (+ (read) (read))) (eof-object? (read))', "Waiting for input");
  await site.type("Ada (", "Waiting for input");
  await site.type("20", "Waiting for input");
  await site.type("22", "Waiting for input");
  await expect(site.transcript).toContainText("42");
  await site.press("End input");
  expect(await site.text()).toContain("42\n#t\n");
  expect(await site.ask("name")).toBe("Ada (");
});

test("the book's driver loop can be pasted, used and stopped", async ({ site }) => {
  const evaluator = readFileSync(new URL("driver-loop.scm", import.meta.url), "utf8");
  await site.run(evaluator, "Waiting for input");
  await site.type("(+ 1", "Waiting for input");
  await site.type("2)", "Waiting for input");
  await expect(site.transcript).toContainText(";;; Toy value:\n3");
  await site.press("Stop");
  expect(await site.ask("(toy-eval '(* 6 7))")).toBe("42");
});

test("the built-in evaluators load, though no file does", async ({ site }) => {
  await site.open();
  expect(await site.ask('(open-input-file "index.html")')).toContain("not allowed in the playground");
  await site.type('(load "evaluators/lazy.scm")');
  await site.type("(driver-loop)", "Waiting for input");
  await site.type("((lambda (a b) (* a 111)) 3 (/ 1 0))", "Waiting for input");
  await expect(site.transcript).toContainText("333");
});

test("floats end in the same digits as the command's", async ({ site }) => {
  await site.run("(list (exp 1) (expt 1.1 2.5) (log 1000 10) (sin 22) (atan 1 0.) (log 0.) (sqrt -4))");
  expect(await site.text()).toContain("(2.718281828459045 1.2690587062858836 3.0 -0.008851309290403876 1.5707963267948966 -inf.0 +2i)");
});

test("random numbers differ between visits", async ({ site, page }) => {
  await site.run("(random 1000000000000)");
  const first = await site.text();
  await page.reload();
  await site.until("Ready");
  expect(await site.text()).not.toBe(first);
});

test.describe("without a service worker", () => {
  test.use({ serviceWorkers: "block" });

  test("Stop still keeps all state, and ends a wait for typing", async ({ site }) => {
    await site.run('(define v (vector 0)) (vector-set! v 0 7) (display "go") (let loop () (loop))', "Running");
    await expect(site.transcript).toContainText("go");
    await site.press("Stop");
    expect(await site.ask("v")).toBe("#(7)");
    expect(await site.ask("(read)")).toContain("needs https or localhost");
  });
});
