// The frames, and the stack of calls.

import assert from "node:assert/strict";
import { everyStep, lastStep, pageTest, program, stepThat } from "./browser.js";

for (const flags of [["--strict"], []]) {
  pageTest(`two accounts have a frame each, with its own balance ${flags}`, program("accounts"), async (page) => {
    const steps = await everyStep(page);
    const { frames, pointers, environments } = steps[steps.length - 1];
    assert.deepEqual(frames, ["E1 make-account in global: balance=70 pay answer", "E2 make-account in global: balance=50 pay answer"]);
    const frameOf = (/** @type {string} */ name) => environments[pointers.find(([from]) => from === `variable ${name}`)?.[1] ?? ""];
    assert.deepEqual(["ann", "bob"].map(frameOf), ["frame 1", "frame 2"]);
    assert.ok(stepThat(steps, /^Set balance/).frames.includes("E4 pay in frame 1: amount=30"));
  }, flags);
}

pageTest("a thunk on a frame's line gives way when the variable is set", program("accounts"), async (page) => {
  const steps = await everyStep(page);
  assert.deepEqual(stepThat(steps, /^Define bob/).seated, ["100", "50"]);
  assert.deepEqual(stepThat(steps, /^Set balance/).seated, ["50"]);
});

pageTest("solve shows y and dy, and a thunk points at its frame", program("solve"), async (page) => {
  const steps = await everyStep(page);
  const early = stepThat(steps, /^Define dy/);
  assert.equal(early.environments["thunk 4"], "frame 1");
  for (const { frames } of [early, steps[steps.length - 1]]) assert.match(frames[0], /^E1 solve in global: f y0\S* dt\S* y dy$/);
});

pageTest("the library's solve has a frame too", program("library-solve"), async (page) => {
  assert.deepEqual((await lastStep(page)).frames, ["E1 solve in global: f y0=1 dt=0.5 ys"]);
});

const LETS = `(define (f x . more)
  (let ((y (+ x 1)) (g (lambda () x)))
    (let* ((z (* y 2)) (h (lambda () z)))
      (set! z 9)
      (case z ((9) (display z))))))
(f 1 2)`;
pageTest("a let has a frame, and its operands belong to the frame outside", LETS, async (page) => {
  const { frames, environments } = stepThat(await everyStep(page), /primitive display/);
  assert.deepEqual(frames, ["E1 f in global: x=1 more", "E2 let in frame 1: y=2 g", "E3 let* in frame 2: z=9 h"]);
  const homes = Object.entries(environments).filter(([id]) => id.startsWith("object"));
  assert.deepEqual(homes.map(([, frame]) => frame).sort(), ["frame 1", "frame 3"]);
}, ["--strict"]);

const LETREC = "(letrec ((f (lambda () (g))) (g (lambda () (display k))) (k (+ 1 2))) (f))";
pageTest("a letrec has one frame, without the variables that it is built from", LETREC, async (page) => {
  const steps = await everyStep(page);
  assert.deepEqual(stepThat(steps, /primitive display/).frames, ["E1 letrec in global: f g k=3", "E3 g in frame 1: "]);
  assert.deepEqual(steps.filter((step) => step.sentence.startsWith("Set")), []);
}, ["--strict"]);

const VALUES = "(define (f) (define-values (a b) (values 1 2)) (display (+ a b))) (f)";
pageTest("define-values adds to the frame of the body that it is in", VALUES, async (page) => {
  assert.deepEqual(stepThat(await everyStep(page), /primitive display/).frames, ["E1 f in global: a=1 b=2"]);
}, ["--strict"]);

const LOOPS = `(define (deep n) (if (= n 0) (display 'deep) (list (deep (- n 1)))))
(define (flat n) (if (= n 0) (display 'flat) (flat (- n 1))))
(deep 2) (flat 2)`;
pageTest("calls pile up, but a tail call replaces its caller", LOOPS, async (page) => {
  const steps = await everyStep(page);
  assert.deepEqual(stepThat(steps, /display to deep/).stack, ["E3 (deep (- n 1))", "E2 (deep (- n 1))", "E1 (deep 2)"]);
  const { stack, frames } = stepThat(steps, /display to flat/);
  assert.deepEqual([stack, frames], [["E6 (flat (- n 1))"], ["E6 flat in global: n=0"]]);
}, ["--strict"]);

const JUMPS = `(define again #f)
(define (f x) (display (call/cc (lambda (k) (set! again k) 'first))) x)
(define (fail y) (raise y))
(f 1)
(again 'second)
(display (guard (e (#t 'caught)) (fail 2)))`;
pageTest("a continuation brings its calls back, and an escape drops them", JUMPS, async (page) => {
  const steps = await everyStep(page);
  assert.deepEqual(stepThat(steps, /display to second/).stack, ["E1 (f 1)"]);
  assert.deepEqual(stepThat(steps, /display to caught/).stack, []);
}, ["--strict"]);

const HIDDEN = `(define (keep items) 0) ${"(keep (iota 200000)) ".repeat(8)} (display 'done)`;
pageTest("frames that are out of sight do not fill the memory", HIDDEN, async (page) => {
  await page.click("#last");
  assert.match((await page.textContent("#output")) ?? "", /done$/);
}, ["--strict", "--max-memory=20M"]);
