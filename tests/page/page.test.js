// Steps through the pages that `--html` writes, as a reader would.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, open } from "./browser.js";

/** @import { Page } from "playwright-core" */

const TRY = "(define (try a b) (if (= a 0) 1 b))\n(try 0 (/ 1 0))\n";
const FIBS = `(define (add a b) (cons (+ (car a) (car b)) (add (cdr a) (cdr b))))
(define fibs (cons 0 (cons 1 (add fibs (cdr fibs)))))
(list-ref fibs 6)`;

const browser = await launch();
after(() => browser.close());

/**
 * A test on the page of a program, which must also raise no error and fetch nothing.
 * @param {string} name
 * @param {string} program
 * @param {(page: Page) => Promise<void>} check
 * @param {string[]} flags
 */
function pageTest(name, program, check, flags = []) {
  test(name, async () => {
    const { page, problems } = await open(browser, program, flags);
    await check(page);
    assert.deepEqual(problems, []);
    await page.close();
  });
}

/**
 * What the page shows at each step.
 * @param {Page} page
 */
function everyStep(page) {
  return page.evaluate(() => {
    /** @param {string} selector */
    const all = (selector) => [...document.querySelectorAll(selector)];
    /** @param {string} selector */
    const texts = (selector) => all(selector).map((element) => element.textContent ?? "");
    const count = Number(document.querySelector("#slider")?.getAttribute("max"));
    return Array.from({ length: count }, () => {
      const shown = {
        sentence: texts("#sentence").join(""),
        lit: texts("#source mark").join(""),
        cause: texts("#source .cause").join(""),
        pending: texts("#pending li"),
        output: texts("#output").join(""),
        delayed: texts("svg .delayed title"),
        values: all("svg .forced .value")
          .sort((left, right) => Number(left.getAttribute("x")) - Number(right.getAttribute("x")))
          .map((value) => value.textContent),
        pointers: all("svg .pointer:not(.capture)").map((it) => ["from", "to"].map((end) => it.getAttribute(`data-${end}`))),
        boxes: all("svg g").map((box) => ({
          id: box.getAttribute("data-id") ?? "",
          corner: ["x", "y"].map((axis) => box.querySelector(".frame")?.getAttribute(axis)).join(),
        })),
      };
      document.getElementById("next")?.click();
      return shown;
    });
  });
}

/** @param {Page} page */
const lastStep = async (page) => (await everyStep(page)).at(-1) ?? assert.fail("no steps");

pageTest("buttons, keys and the slider move through the steps", TRY, async (page) => {
  /** @type {[() => Promise<void>, number][]} */
  const moves = [
    [() => page.keyboard.press("ArrowLeft"), 1],
    [() => page.keyboard.press("Space"), 2],
    [() => page.click("#next"), 3],
    [() => page.keyboard.press("ArrowRight"), 4],
    [() => page.click("#back"), 3],
    [() => page.keyboard.press("End"), 10],
    [() => page.keyboard.press("ArrowRight"), 10],
    [() => page.fill("#slider", "6"), 6],
    [() => page.keyboard.press("ArrowRight"), 7],
    [() => page.keyboard.press("ArrowUp"), 2],
    [() => page.click("#first"), 1],
    [() => page.click("#skip"), 2],
    [() => page.click("#last"), 10],
  ];
  for (const [move, step] of moves) {
    await move();
    assert.equal(await page.textContent("#position"), `Step ${step} of 10`);
  }
});

pageTest("an operand that is not needed stays a thunk", TRY, async (page) => {
  const steps = await everyStep(page);
  const forcing = steps.filter((step) => step.sentence.startsWith("Force"));
  assert.deepEqual(
    forcing.map(({ lit, cause, pending, delayed }) => ({ lit, cause, pending, delayed })),
    [{ lit: "0", cause: "a", pending: ["#1 0 needed by ="], delayed: ["(/ 1 0)"] }],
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

pageTest("a list grows along one row, and no box moves or covers another", FIBS, async (page) => {
  const steps = await everyStep(page);
  const corners = new Map();
  for (const { boxes } of steps) {
    assert.equal(new Set(boxes.map((box) => box.corner)).size, boxes.length);
    for (const { id, corner } of boxes) {
      assert.equal(corners.get(id) ?? corner, corner, id);
      corners.set(id, corner);
    }
  }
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
  assert.match(await page.innerText("#cut"), /cut after 2,000 steps/);
  assert.equal(await page.isVisible("#cut"), true);
}, ["-e", "(define (count n) (if (= n 0) 0 (count (- n 1)))) (count 5000)"]);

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
