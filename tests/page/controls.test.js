// Moving between steps and round the picture, on a large screen and on a phone.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { pageTest, program } from "./browser.js";

/** @import { Page } from "playwright-core" */

const TRY = "(define (try a b) (if (= a 0) 1 b))\n(try 0 (/ 1 0))\n";
const SQUARES = `(define (square x)
  (* x x))
(define (both a b)
  (+ (square a)
     (square b)))
(both 3 4)
'done`;
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

/**
 * Makes each move, and checks the text that an element has after it.
 * @param {Page} page
 * @param {string} selector
 * @param {[() => Promise<unknown>, string][]} moves
 */
async function expectTexts(page, selector, moves) {
  for (const [move, text] of moves) {
    await move();
    assert.equal(await page.textContent(selector), text);
  }
}

/** @type {(page: Page, selector: string) => Promise<{ x: number, y: number, width: number, height: number }>} */
const areaOf = async (page, selector) => (await page.locator(selector).first().boundingBox()) ?? assert.fail(`no ${selector}`);

/** @param {Page} page */
const boxesOutOfView = (page) =>
  page.evaluate(() => {
    const canvas = /** @type {Element} */ (document.querySelector("#canvas")).getBoundingClientRect();
    const areas = [...document.querySelectorAll(".box")].map((box) => box.getBoundingClientRect());
    return areas.filter((it) => it.left < canvas.left || it.top < canvas.top || it.right > canvas.right || it.bottom > canvas.bottom).length;
  });

pageTest("buttons, keys and the slider move through the steps", TRY, async (page) => {
  /** @type {[() => Promise<void>, number][]} */
  const moves = [
    [() => page.keyboard.press("ArrowLeft"), 1],
    [() => page.keyboard.press("Space"), 2],
    [() => page.click("#next"), 3],
    [() => page.keyboard.press("ArrowRight"), 4],
    [() => page.click("#back"), 3],
    [() => page.keyboard.press("End"), 11],
    [() => page.keyboard.press("ArrowRight"), 11],
    [() => page.fill("#slider", "6"), 6],
    [() => page.keyboard.press("ArrowRight"), 7],
    [() => page.keyboard.press("ArrowUp"), 2],
    [() => page.click("#first"), 1],
    [() => page.click("#skip"), 2],
    [() => page.click("#last"), 11],
  ];
  await expectTexts(page, "#position", moves.map(([move, step]) => [move, `Step ${step} of 11`]));
});

pageTest("step over, step out and run to a line", SQUARES, async (page) => {
  const clickLine = (/** @type {number} */ number) => () => page.click(`.line[data-number="${number}"]`);
  await expectTexts(page, "#sentence", [
    [clickLine(4), "Apply square to x = 3, in the new frame E2."],
    [() => page.click("#over"), "square returns 9."],
    [() => page.keyboard.press("o"), "Apply square to x = 4, in the new frame E3."],
    [() => page.click("#next"), "Apply the primitive * to 4 and 4."],
    [() => page.click("#out"), "square returns 16."],
    [() => page.keyboard.press("u"), "both returns 25."],
    [() => page.keyboard.press("u"), "Evaluate 'done."],
    [clickLine(2), "Apply the primitive * to 3 and 3."],
    [clickLine(2), "Apply the primitive * to 4 and 4."],
  ]);
}, ["--strict"]);

pageTest("step over skips a forcing", SQUARES, async (page) => {
  while (!(await page.textContent("#sentence"))?.startsWith("Force")) await page.keyboard.press("ArrowRight");
  assert.match((await page.textContent("#sentence")) ?? "", /^Force #3, a/);
  await expectTexts(page, "#sentence", [[() => page.click("#over"), "#3 gives 3, and remembers it."]]);
});

pageTest("the step is in the address", TRY, async (page) => {
  const address = page.url();
  await page.fill("#slider", "7");
  await page.waitForURL(`${address}#step=7`);
  /** @param {string} fragment */
  const change = (fragment) => page.evaluate((hash) => new Promise((done) => {
    addEventListener("hashchange", () => done(null));
    location.hash = hash;
  }), fragment);
  await expectTexts(page, "#position", [
    [() => page.reload(), "Step 7 of 11"],
    [() => change("step=3"), "Step 3 of 11"],
    [() => change("step=999"), "Step 11 of 11"],
    [() => change("nonsense"), "Step 1 of 11"],
  ]);
});

pageTest("the page works in a sandboxed frame", TRY, async (page, file) => {
  const text = readFileSync(file, "utf8").replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  writeFileSync(file, `<meta charset="utf-8"><iframe sandbox="allow-scripts" width="1200" height="680" srcdoc="${text}"></iframe>`);
  await page.reload();
  const frame = page.frameLocator("iframe");
  await frame.locator("#next").click();
  // Long enough for the page to have tried to change its address.
  await page.waitForTimeout(300);
  assert.equal(await frame.locator("#position").textContent(), "Step 2 of 11");
});

pageTest("zoom, pan and fit", "(define grid (map (lambda (n) (iota 14)) (iota 6)))", async (page) => {
  await page.click("#last");
  assert.ok((await boxesOutOfView(page)) > 0);
  await page.click("#fit");
  assert.equal(await boxesOutOfView(page), 0);
  const fitted = await areaOf(page, ".pair");
  await page.click("#zoom-in");
  const zoomed = await areaOf(page, ".pair");
  assert.ok(zoomed.width > 1.2 * fitted.width);
  const canvas = await areaOf(page, "#canvas");
  await page.mouse.move(canvas.x + 200, canvas.y + 200);
  await page.mouse.down();
  await page.mouse.move(canvas.x + 260, canvas.y + 170);
  await page.mouse.up();
  await page.keyboard.press("Shift+ArrowLeft");
  const panned = await areaOf(page, ".pair");
  assert.deepEqual([panned.x - zoomed.x, panned.y - zoomed.y].map(Math.round), [60 + 80, -30]);
  await page.keyboard.press("-");
  assert.ok(Math.abs((await areaOf(page, ".pair")).width - fitted.width) < 0.5);
  await page.keyboard.press("f");
  assert.equal(await boxesOutOfView(page), 0);
}, ["--strict"]);

const LONG_LINE = `(define ${"a-rather-long-name-".repeat(5)}x 1)\n${program("fibs")}`;
for (const options of [{}, PHONE]) {
  pageTest(`the page fits ${options === PHONE ? "a phone" : "1280 by 720"}, and no line of source wraps`, LONG_LINE, async (page) => {
    await page.click('.line[data-number="4"]');
    const { width, height } = page.viewportSize() ?? assert.fail("no viewport");
    const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
    assert.equal(size[0], width);
    assert.ok(options === PHONE || size[1] === height);
    for (const selector of ["#first", "#next", "#last", "#slider", "#sentence", "#source mark"]) {
      const area = await areaOf(page, selector);
      assert.ok(area.x >= 0 && area.x + area.width <= width && area.y < height, selector);
    }
    const [canvas, focus] = [await areaOf(page, "#canvas"), await areaOf(page, "#halo")];
    assert.ok(focus.x >= canvas.x && focus.x + focus.width <= canvas.x + canvas.width && focus.y < height);
    const heights = await page.locator(".line").evaluateAll((lines) => lines.map((line) => Math.round(line.getBoundingClientRect().height)));
    assert.equal(new Set(heights).size, 1);
  }, [], options);
}

pageTest("on a phone, a tap steps and two fingers zoom", program("fibs"), async (page) => {
  await page.tap("#last");
  assert.match((await page.textContent("#sentence")) ?? "", /^The end/);
  const [canvas, before] = [await areaOf(page, "#canvas"), await areaOf(page, ".pair")];
  const session = await page.context().newCDPSession(page);
  const fingers = (/** @type {number} */ apart) => [0, apart].map((offset, id) => ({ id, x: canvas.x + 100 + offset, y: canvas.y + 60 }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(60) });
  await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(120) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.ok((await areaOf(page, ".pair")).width > 1.8 * before.width);
}, [], PHONE);

pageTest("on a phone, a swipe over the picture scrolls the page", program("fibs"), async (page) => {
  await page.tap("#last");
  const canvas = await areaOf(page, "#canvas");
  const session = await page.context().newCDPSession(page);
  const finger = (/** @type {number} */ down) => [{ x: canvas.x + 100, y: canvas.y + down }];
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: finger(200) });
  for (const down of [160, 120, 80]) await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: finger(down) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.waitForFunction(() => scrollY > 50);
}, [], PHONE);

pageTest("the rewrites of the current form are listed up to the current step", TRY, async (page, file) => {
  const [before, json, after] = readFileSync(file, "utf8").split(/(?<=id="data">)(.*?)(?=<\/script>)/);
  /** @param {PageData} data */
  async function reopen(data) {
    writeFileSync(file, before + JSON.stringify(data).replaceAll("<", "\\u003c") + after);
    await page.reload();
  }
  /** @type {PageData} */
  const data = JSON.parse(json);
  await reopen({ ...data, rewrites: [] });
  assert.equal(await page.isVisible("#rewrites-panel"), false);

  const sums = Array.from({ length: 30 }, (_, n) => ({ pieces: ["(f ", `(+ ${n} 1)`, ")"], note: "" }));
  data.rewrites = [{ pieces: [], note: "<b>a note</b>" }, ...sums];
  data.steps.forEach((step, index) => (step.rewrites = index ? { start: 1, end: 1 + 3 * index } : { start: 0, end: 1 }));
  await reopen(data);
  const listed = () => page.locator("#rewrites li").allTextContents();
  assert.deepEqual(await listed(), ["<b>a note</b>"]);
  await page.click("#last");
  assert.equal((await listed()).length, 30);
  const [panel, latest] = [await areaOf(page, "#rewrites"), await areaOf(page, "#rewrites li:last-child")];
  assert.ok(latest.y >= panel.y && latest.y + latest.height <= panel.y + panel.height);
  assert.equal(await page.textContent("#rewrites li:last-child mark"), "(+ 29 1)");
  await page.fill("#slider", "2");
  assert.deepEqual(await listed(), ["(f (+ 0 1))", "(f (+ 1 1))", "(f (+ 2 1))"]);
});
