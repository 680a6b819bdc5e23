import { expect, test } from "./site.ts";

const TWICE = "(define (twice x) (+ x x))\n(twice (* 2 5))";

test("one click gives the comparison, the trace and the rewriting steps", async ({ site }) => {
  await site.run(`${TWICE}\n(car (list 1 (/ 1 0)))`);
  await site.press("Compare");
  expect(await site.text()).toMatch(/strict.*lazy.*by-name[^]*error: Division by/);
  await site.press("Trace");
  expect(await site.text()).toMatch(/delay.*\(\* 2 5\)[^]*force/);
  await site.press("Rewrite");
  expect(await site.text()).toContain("(+ 10 10)");
  expect(await site.ask("(twice 4)")).toBe("8");
});

test("a picture stands in the transcript, between the texts around it", async ({ site }) => {
  await site.run('(import (leval))\n(display "before")\n(paint wave)\n(plot integers)\n(display "after")');
  const images = site.transcript.locator("div:has-text('before') + div > img, div:has(img) + div > img");
  await expect.poll(() => images.evaluateAll((all: HTMLImageElement[]) => all.map((it) => it.naturalWidth))).toEqual([512, 640]);
  await expect(site.transcript.locator("> div").last()).toContainText("after");
});

test("the dialect menu writes the program's #lang line, and follows it", async ({ site, page }) => {
  await site.open(`#program=${encodeURIComponent("; mine\n#lang planet neil/sicp\n(List 0.5 ())")}`);
  await expect(page.getByLabel("Dialect")).toHaveValue("sicp");
  await page.getByLabel("Dialect").selectOption("mit");
  await site.press("Run");
  expect(await site.text()).toContain("(.5 ())");
  await page.getByLabel("Dialect").selectOption("");
  expect(await site.program()).toBe("; mine\n(List 0.5 ())");
});

for (const tool of ["Trace", "Rewrite"]) {
  test(`a long ${tool} keeps its beginning and its end`, async ({ site }) => {
    await site.open(`#program=${encodeURIComponent(`(define (count n) (if (= n 0) 'done (count (- n 1))))\n${"(count 3000)\n".repeat(20)}`)}`);
    await site.press(tool);
    const text = await site.text();
    expect(text.slice(0, 500)).toContain("3000");
    expect(text.split("has been dropped")).toHaveLength(2);
    expect(text.slice(-200)).toContain("done");
  });
}

test("an error is underlined where it was delayed and where it was forced", async ({ site, page }) => {
  await site.run(';; λ 😀\n(define (half n) (/ n 0))\n(define z (cons (half 1) 2))\n(display (car z))');
  const underlined = async (kind: string): Promise<string> => (await page.locator(`.cm-lintRange-${kind}`).allTextContents()).join("");
  expect([await underlined("error"), await underlined("info")]).toEqual(["(/ n 0)", "(half 1)(car z)"]);
  await page.locator(".cm-lintRange-info").first().hover();
  await expect(page.locator(".cm-tooltip-lint")).toContainText("delayed here");

  await site.editor.press("ControlOrMeta+Home");
  await site.editor.pressSequentially(";; more\n");
  await site.type("(half 2)");
  expect([await underlined("error"), await underlined("info")]).toEqual(["(/ n 0)", ""]);
});

test("the editor colours, matches brackets, indents and completes", async ({ site, page }) => {
  await site.open("#program=");
  await site.editor.pressSequentially('(define (long-name x)\n(if x\n"text"\n(take-wh');
  await expect(page.getByRole("option", { name: /take-while/ })).toBeVisible();
  await site.editor.press("Tab");
  await site.editor.pressSequentially(" long-n");
  await expect(page.getByRole("option", { name: "long-name" })).toBeVisible();
  await site.editor.press("Tab");
  await site.editor.pressSequentially(" x)");
  expect(await site.program()).toBe('(define (long-name x)\n  (if x\n      "text"\n      (take-while long-name x)');
  await expect(site.editor.locator(".cm-matchingBracket")).toHaveCount(2);
  await expect(site.editor.locator(".green")).toHaveText('"text"');

  await site.editor.fill("(define (f x)\n(if x\n1\n2))");
  await site.editor.press("ControlOrMeta+a");
  await site.editor.press("ControlOrMeta+Alt+\\");
  expect(await site.program()).toBe("(define (f x)\n  (if x\n      1\n      2))");
});

test("the gallery has the examples and the cases, and each has a summary", async ({ site, page }) => {
  await site.open();
  await site.press("Examples");
  const summaries = await page.locator("#gallery-list span").allTextContents();
  expect(summaries.length).toBeGreaterThan(20);
  expect(summaries).not.toContain("");
  expect(summaries.join()).not.toContain("leval examples");
  await page.getByRole("button", { name: /^unused-operand/ }).click();
  expect(await site.program()).not.toMatch(/;=>|runs:/);
  await site.press("Compare");
  expect(await site.text()).toContain("The strategies differ on 1 of 1");
  await site.press("Examples");
  await page.getByRole("button", { name: /^sieve/ }).click();
  await site.press("Run");
  expect(await site.text()).toContain("2 3 5 7 11");
});
