import { expect, test } from "./site.ts";

test("it shows the command's page, and steps", async ({ site, page }) => {
  await site.run("(define (twice x) (+ x x))\n(twice (* 2 5))");
  await site.press("Stepper");
  await expect(site.stepper.locator("#position")).toContainText("Step 1 of");
  await site.stepper.getByRole("button", { name: "Last step" }).click();
  await expect(site.stepper.locator("#output")).toHaveText("20");
  await site.press("Close");
  await expect(page.locator("iframe")).toHaveCount(0);
});

test("a failing program's output has no colour codes", async ({ site }) => {
  await site.open('#program=(display "so far") (car 5)');
  await site.press("Stepper");
  await site.stepper.getByRole("button", { name: "Last step" }).click();
  await expect(site.stepper.locator("#output")).toContainText(/^so far[^]*error: /);
  expect(await site.stepper.locator("#output").textContent()).not.toContain("\x1b");
});

test("Escape and Back close it, and leave the program and its session alone", async ({ site, page }) => {
  await site.run("(earlier)");
  await site.run("(define v (vector 0))");
  for (const close of [() => site.stepper.locator("#next").press("Escape"), () => page.evaluate(() => history.back())]) {
    await site.press("Stepper");
    await expect(site.stepper.locator("#position")).toContainText("Step 1");
    const before = await site.transcript.locator("div").first().elementHandle();
    await close();
    await expect(page.locator("iframe")).toHaveCount(0);
    expect(await site.ask("v")).toBe("#(0)");
    expect(await before?.evaluate((it) => it.isConnected)).toBe(true);
  }
  await page.goBack();
  await expect(site.editor).toHaveText("(earlier)");
});

test("it has the page's theme, and its own switch works the page's", async ({ site, page }) => {
  await site.open();
  await site.press("Switch between light and dark");
  await site.press("Stepper");
  await expect(site.stepper.locator("body")).toHaveCSS("background-color", "rgb(20, 22, 27)");
  await site.stepper.locator("#theme").click();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
});

test("each example or its twin reaches its end, in text of at least 14 pixels", async ({ site, page }) => {
  await site.open();
  const cards = await page.locator("#gallery-list > div").all();
  expect(cards.length).toBeGreaterThan(20);
  for (const card of cards) {
    await site.press("Examples");
    await card.getByRole("button").last().click();
    await site.until("Ready");
    await site.press("Stepper");
    await site.stepper.getByRole("button", { name: "Last step" }).click();
    const name = (await page.locator("#name").textContent()) ?? "";
    await expect(site.stepper.locator("#sentence"), name).toContainText("The end");
    if (name.includes("-small")) await expect(site.stepper.locator("#output"), name).not.toContainText("error");
    const sizes = await site.stepper.locator("svg text").evaluateAll((texts: SVGTextElement[]) =>
      texts.map((text) => parseFloat(getComputedStyle(text).fontSize) * (text.getScreenCTM()?.a ?? 0)),
    );
    expect(Math.min(...sizes), name).toBeGreaterThanOrEqual(14);
    await site.press("Close");
    await expect(page.locator("iframe")).toHaveCount(0);
  }
});
