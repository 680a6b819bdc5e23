// At every step, no arrow passes through a box or along another arrow, and no box covers another or moves.

import assert from "node:assert/strict";
import { pageTest, program } from "./browser.js";
import { faults, measure } from "./geometry.js";

/** @import { Page } from "playwright-core" */

const SEEDS = Number(process.env.SEEDS ?? 6);

/** @param {Page} page */
async function isTidy(page) {
  const drawings = await measure(page);
  assert.deepEqual(faults(drawings).slice(0, 5), []);
  assert.ok(drawings.some(({ boxes, arrows }) => boxes.length >= 5 && arrows.length >= 4), "there was little to check");
  assert.doesNotMatch((await page.textContent("#output")) ?? "", /^$/);
}

const RUNS = {
  "--strict": ["huffman", "queue", "ring", "accounts", "stream"],
  "--lazy": ["huffman", "queue", "ring", "accounts", "fibs", "solve", "library-solve"],
  "--by-name": ["accounts"],
};
for (const [flag, names] of Object.entries(RUNS)) {
  for (const name of names) pageTest(`the picture of ${name} is tidy ${flag}`, `${program(name)} 'done`, isTidy, flag === "--lazy" ? [] : [flag]);
}

/**
 * Pairs, vectors, closures and promises that share each other, and are then changed into cycles.
 * @param {number} seed
 */
function randomProgram(seed) {
  let state = seed;
  const below = (/** @type {number} */ limit) => (state = (state * 48271 + 11) % 2147483647) % limit;
  const forms = ["(define (hold a b) (lambda () (cons a b)))", "(define (swap a b) (let ((c a)) (set! a b) (set! b c) (hold a b)))"];
  /** @type {(known: number, depth: number) => string} */
  function expression(known, depth) {
    const part = () => expression(known, depth - 1);
    if (depth === 0) return known > 0 && below(3) ? `v${below(known)}` : ["'()", "7", "'a-long-name", '"語語語"'][below(4)];
    const makers = [() => `(cons ${part()} ${part()})`, () => `(list ${part()} ${part()} ${part()})`, () => `(vector ${part()} ${part()})`];
    return [...makers, () => `(hold ${part()} ${part()})`, () => `(swap ${part()} ${part()})`, () => `(delay ${part()})`, part][below(7)]();
  }
  const count = 5;
  for (let known = 0; known < count; known++) forms.push(`(define v${known} (cons ${expression(known, below(3))} ${expression(known, below(3))}))`);
  for (let change = 0; change < 6; change++) {
    const [pair, half] = [`v${below(count)}`, below(2) ? "car" : "cdr"];
    forms.push(`(set-${half}! ${pair} ${expression(count, below(2))})`, `(pair? (force (${below(2) ? "car" : "cdr"} v${below(count)})))`);
  }
  return forms.join("\n");
}

for (let seed = 1; seed <= SEEDS; seed++) {
  pageTest(`the picture of random structure ${seed} is tidy`, randomProgram(seed), isTidy, seed % 2 ? ["--strict"] : []);
}

pageTest("the check finds each kind of fault in a picture that has been spoiled", program("huffman"), async (page) => {
  await page.click("#last");
  const [tidy] = await measure(page, 1);
  assert.deepEqual(faults([tidy, tidy]), []);
  await page.evaluate(() => {
    const [pairs, arrows] = [".pair", ".pointer"].map((selector) => [...document.querySelectorAll(selector)]);
    pairs[0].setAttribute("transform", "translate(130 0)");
    arrows[5].setAttribute("d", arrows[6].getAttribute("d") ?? "");
    document.querySelector(".pair .value")?.append("a much longer text");
  });
  const found = faults([tidy, ...(await measure(page, 1))]).map((fault) => fault.split(":")[0]);
  assert.deepEqual([...new Set(found)].sort(), ["astray", "merged", "moved", "overlap", "spill", "through"]);
}, ["--strict"]);
