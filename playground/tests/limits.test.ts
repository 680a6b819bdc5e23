import { expect, test } from "./site.ts";

/** The vector's change is no definition, so only a session that went on has it. */
const STATE = "(define v (vector 0)) (vector-set! v 0 7)";

test("Stop ends a loop, and the session goes on", async ({ site }) => {
  await site.run(`${STATE} (display "go") (guard (e (#t 0)) (let loop () (loop)))`, "Running");
  await expect(site.transcript).toContainText("go");
  await site.press("Stop");
  expect(await site.text()).toContain("error: Interrupted");
  expect(await site.ask("v")).toBe("#(7)");
});

test("Stop ends endless printing", async ({ site }) => {
  await site.run(`${STATE} (define (wait n) (if (> n 0) (wait (- n 1)))) (for-each (lambda (n) (wait 200) (display n) (newline)) integers)`, "Running");
  await expect(site.transcript).toContainText("text has been dropped");
  await site.press("Stop");
  expect(await site.text()).toContain("error: Interrupted");
  expect(await site.ask("v")).toBe("#(7)");
});

test("a list prints as it is forced, and Escape stops it", async ({ site, page }) => {
  await site.open();
  await site.type("(cons 'a (cons 'b (let loop () (loop))))", "Running");
  await expect(site.transcript).toContainText(/value:\s\(a b$/);
  await page.keyboard.press("Escape");
  await site.until("Ready");
});

test("Stop ends one huge operation, and the definitions are made again", async ({ site }) => {
  await site.run('(define (twice x) (* 2 x)) (display "go") (even? (expt 7 150000000))', "Running");
  await expect(site.transcript).toContainText("go");
  await site.press("Stop");
  expect(await site.text()).toContain("Definitions made again: 1 of 1.");
  expect(await site.ask("(twice 21)")).toBe("42");
});

test("a session that is made again keeps the strategy of its #lang line", async ({ site }) => {
  await site.run('#lang sicp\n(define (try a b) a) (display "go") (even? (expt 7 150000000))', "Running");
  await expect(site.transcript).toContainText("go");
  await site.press("Stop");
  expect(await site.text()).toContain("fresh session");
  expect(await site.ask("(try 1 (/ 1 0))")).toContain("Division by zero");
});

test("Run replaces a program that is still running", async ({ site }) => {
  await site.run("(let loop () (loop))", "Running");
  await site.editor.fill("(+ 40 2)");
  await site.press("Run");
  expect(await site.text()).toBe("42\n;;; L-Eval input:\n");
});

const nested = (open: string, depth: number): string => `${open.repeat(depth)}1${")".repeat(depth)}`;

for (const [name, program, message] of [
  ["a list that is kept", "(length integers)", "Out of memory: the limit is 512M"],
  ["runaway recursion", "(define (f n) (+ 1 (f n))) (f 0)", "Out of memory: the limit is 512M"],
  ["a string that doubles", '(let loop ((s "x")) (if (string? s) (loop (string-append s s))))', "Out of memory"],
  ["a huge vector", "(make-vector 100000000000)", "Out of memory"],
  ["deeply nested code", nested("(+ 1 ", 20_000), "Code is nested too deeply or circular"],
  ["a macro that nests for ever", "(define-syntax m (syntax-rules () ((_ x) (list (m x))))) (m 1)", "nested too deeply or circular"],
  ["endless lines", '(let loop () (guard (e (#t 0)) (display "a line of some length\\n")) (loop))', "Too much output"],
  ["an endless line", "(display (repeat 1234567890))", "Too much output"],
] as const) {
  test(`${name} ends in leval's message`, async ({ site }) => {
    await site.run(`${STATE} ${program}`);
    const text = await site.text();
    expect(text).toContain(message);
    expect(text.length).toBeLessThan(250_000);
    expect(await site.ask("v")).toBe("#(7)");
  });
}

test("deep recursion and deep data need no stack of the browser's", async ({ site }) => {
  await site.run(`(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1))))) (count 1000000) (equal? '${nested("(", 50_000)} '${nested("(", 50_000)})`);
  expect(await site.text()).toBe("1000000\n#t\n;;; L-Eval input:\n");
});

for (const open of ["(+ 1 ", "(let ((x 1)) ", "(lambda () ", "(cond (#f 0) (#t 0 ", "(do ((i 0 1)) (#t ", "(guard (e (#f 0)) "]) {
  test(`${open}... nests up to the limit under every tool`, async ({ site }) => {
    const brackets = open.split("(").length - open.split(")").length;
    const program = (depth: number): string => `${open.repeat(depth)}1${")".repeat(depth * brackets)}`;
    await site.open();
    for (const depth of [95, 145, 295]) {
      await site.editor.fill(program(depth));
      for (const tool of ["Run", "Rewrite", "Compare"]) {
        await site.press(tool);
        expect(await site.text()).not.toContain("fresh session");
      }
    }
  });
}
