// Steps through the pages that `--html` writes, as a reader would.

import assert from "node:assert/strict";
import { everyStep, lastStep, pageTest, stepThat } from "./browser.js";

const TRY = "(define (try a b) (if (= a 0) 1 b))\n(try 0 (/ 1 0))\n";
const FIBS = `(define (add a b) (cons (+ (car a) (car b)) (add (cdr a) (cdr b))))
(define fibs (cons 0 (cons 1 (add fibs (cdr fibs)))))
(list-ref fibs 6)`;

pageTest("an operand that is not needed stays a thunk", TRY, async (page) => {
  const steps = await everyStep(page);
  const forcing = steps.filter((step) => step.sentence.startsWith("Force"));
  assert.deepEqual(
    forcing.map(({ lit, cause, stack, delayed }) => ({ lit, cause, stack, delayed })),
    [{ lit: "0", cause: "a", stack: ["#1 0 needed by =", "E1 (try 0 (/ 1 0))"], delayed: ["(/ 1 0)"] }],
  );
  assert.deepEqual(steps.slice(-2).map((step) => step.output), ["", "1\n"]);
  assert.match(steps[steps.length - 1].sentence, /never needed 1 delayed operand/);
  assert.deepEqual(steps[steps.length - 1].delayed, ["(/ 1 0)"]);
});

pageTest("a cycle is a pointer from a pair to itself", "(define ones (cons 1 ones)) (cadr ones)", async (page) => {
  const steps = await everyStep(page);
  const loops = steps.map((step) => step.pointers.filter(([from, to]) => from === to).length);
  assert.deepEqual([loops[0], loops.at(-1)], [0, 1]);
});

pageTest("a shared thunk is one box", "(define (twin x) x) (define a (twin (+ 1 2))) (define b a) b", async (page) => {
  const { pointers, values } = await lastStep(page);
  assert.deepEqual(pointers, [["variable a", "thunk 1"], ["variable b", "thunk 1"]]);
  assert.deepEqual(values, ["3"]);
});

pageTest("a list grows along one row", FIBS, async (page) => {
  const steps = await everyStep(page);
  const { values, boxes } = steps[steps.length - 1];
  assert.deepEqual(values, ["0", "1", "1", "2", "3", "5", "8"]);
  assert.equal(new Set(boxes.filter((box) => box.id.startsWith("pair")).map((box) => box.corner.split(",")[1])).size, 1);
});

for (const [program, value] of [["(take 5 fibs)", "3"], ["(define y (solve (lambda (y) y) 1 0.5)) (list-ref y 3)", "3.375"]]) {
  pageTest(`the library's lists are seen to grow in ${program}`, program, async (page) => {
    const steps = await everyStep(page);
    const sizes = steps.map((step) => step.boxes.filter((box) => box.id.startsWith("pair")).length);
    assert.ok(new Set(sizes).size >= 5, String(sizes));
    assert.ok(steps[steps.length - 1].values.includes(value));
  });
}

const STREAM = "(define (from n) (cons-stream n (from (+ n 1)))) (define s (from 1)) (stream-ref s 2) s";
pageTest("a stream's promise is drawn as a thunk, and turns into a pair in its place", STREAM, async (page) => {
  const steps = await everyStep(page);
  const [before, after] = [/^Define s/, /^#1 gives/].map((pattern) => stepThat(steps, pattern));
  assert.deepEqual([before.delayed, before.environments["thunk 1"]], [["(from (+ n 1))"], "frame 1"]);
  const corner = before.boxes.find((box) => box.id === "thunk 1")?.corner;
  assert.match(after.boxes.find((box) => box.corner === corner)?.id ?? "", /^pair/);
  assert.equal(steps.at(-1)?.boxes.filter((box) => box.id.startsWith("pair")).length, 3);
  assert.equal(steps.at(-2)?.sentence, "The form's value is (1 2 3 . #3).");
}, ["--strict"]);

const PROMISES = `(define p (delay (* 6 7))) (define q (delay-force p)) (define self (delay self))
(force q) (force self)`;
pageTest("a promise that is kept shows its value", PROMISES, async (page) => {
  const steps = await everyStep(page);
  assert.deepEqual(stepThat(steps, /^Define q/).delayed, ["(* 6 7)", "p"]);
  assert.ok(steps.at(-1)?.values.includes("42"));
  assert.deepEqual(steps.at(-1)?.delayed, []);
}, ["--strict"]);

pageTest("a by-name thunk runs again", "(define (twice x) (+ x x)) (twice (* 2 3))", async (page) => {
  const steps = await everyStep(page);
  assert.equal(steps.filter((step) => /^Force #1 again/.test(step.sentence)).length, 1);
}, ["--by-name"]);

const MARKUP = "</script><!-- <script>console.log(1)</script> <img src=x> &amp; 語 $& id=data>";
pageTest("program text stays text", `; é\n(car (list (display "${MARKUP}")))`, async (page) => {
  const steps = await everyStep(page);
  assert.equal(steps[steps.length - 1].output, MARKUP);
  assert.ok(steps.some((step) => step.lit === `(display "${MARKUP}")`));
  assert.deepEqual([await page.locator("img").count(), await page.locator("script").count()], [0, 2]);
});

pageTest("an error is a step", "(define z (cons (/ 1 0) 2)) (display (car z))", async (page) => {
  const errors = (await everyStep(page)).filter((step) => step.sentence.startsWith("Error"));
  assert.deepEqual(errors.map(({ sentence, lit }) => [sentence, lit]), [["Error: Division by zero", "(/ 1 0)"]]);
  assert.equal(await page.isVisible("#cut"), false);
});

pageTest("a long run is cut, and the page says so", "(list-ref integers 100000)", async (page) => {
  assert.match(await page.innerText("#cut"), /cut after 2,000 steps. It ran on to its end/);
  assert.equal(await page.isVisible("#cut"), true);
}, ["-e", "(define (count n) (if (= n 0) 0 (count (- n 1)))) (count 5000)"]);

const LONG = "(define (count n) (if (= n 0) 'counted (count (- n 1)))) (count 5000) (/ 1 0)";
pageTest("a run that is cut still shows its output and its error", LONG, async (page) => {
  assert.match(await page.innerText("#cut"), /ended later with an error: Division by zero/);
  await page.click("#last");
  assert.match(await page.innerText("#output"), /After the last step:\s+counted/);
});

const LIBRARY = "(define fibs (cons 0 (cons 1 (map + fibs (cdr fibs))))) (take 4 fibs) (define all (integers-from 4)) (define odd (filter odd? all))";
pageTest("the library's thunks are written in the program's terms", LIBRARY, async (page) => {
  const steps = await everyStep(page);
  const labels = new Set(steps.flatMap((step) => step.delayed));
  for (const label of ["rest of map", "rest of take", "rest of filter", "rest of integers-from"]) assert.ok(labels.has(label), [...labels].join());
  assert.ok([...labels].some((label) => /^\(\+ #?\d+ #?\d+\)$/.test(label)), [...labels].join());
  assert.doesNotMatch(JSON.stringify(steps), /head|tail|next|\(_ [^.]|%/);
});

pageTest("a procedure's body is shown as it was written", "(define (make) (lambda () (f 'hi '(a)))) (define greet (make))", async (page) => {
  await page.click("#last");
  assert.equal(await page.textContent("svg .procedure .soft"), "(f 'hi '(a))");
});

pageTest("an empty panel is folded away", TRY, async (page) => {
  const panels = () => Promise.all(["stack", "output", "rewrites"].map((name) => page.isVisible(`#${name}-panel`)));
  assert.deepEqual(await panels(), [false, false, false]);
  await page.click("#last");
  assert.deepEqual(await panels(), [false, true, true]);
});

pageTest("an empty program has a page", "", async (page) => {
  assert.equal(await page.textContent("#sentence"), "The end.");
});

pageTest("the page follows the reader's colours, and can be switched", TRY, async (page) => {
  const isDark = async () => {
    const colour = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    return Number(colour.match(/\d+/)) < 128;
  };
  assert.equal(await isDark(), false);
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await isDark(), true);
  await page.click("#theme");
  assert.equal(await isDark(), false);
});
