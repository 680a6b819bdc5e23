import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "./site.ts";

test("the whole site is under 2 MB gzipped", () => {
  const entries = readdirSync(fileURLToPath(new URL("../dist", import.meta.url)), { recursive: true, withFileTypes: true });
  const sizes = entries.filter((entry) => entry.isFile()).map((file) => gzipSync(readFileSync(join(file.parentPath, file.name))).length);
  expect(Math.max(...sizes)).toBeGreaterThan(100_000);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2_000_000);
});

test("after one visit it works offline, reading and the stepper included", async ({ site, page }) => {
  await site.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  site.shutDown();
  await page.reload();
  await site.until("Ready");
  expect(await site.ask("(list-ref integers 17)")).toBe("18");
  await site.type("(* 2 (read))", "Waiting for input");
  expect(await site.ask("21")).toBe("42");
  await page.goto(`${site.address}index.html?from=mail#program=(+%201%202)`);
  await site.until("Ready");
  await site.press("Stepper");
  await expect(page.frameLocator("iframe").locator("#source")).toContainText("(+ 1 2)");
});

test("the keyboard alone reaches every control, and nothing traps it", async ({ site, page }) => {
  await site.open();
  const reached: string[] = [];
  while (reached.at(-1) !== "REPL input" && reached.length < 30) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement?.id || (document.activeElement?.ariaLabel ?? "")));
  }
  const controls = ["run", "stop", "strategy", "compare", "trace", "reduce", "step", "examples", "open", "save", "share", "theme", "dialect", "my-programs"];
  expect(reached).toEqual([...controls, "Program", "clear", "transcript", "REPL input"]);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(site.transcript).toContainText("(0 1 1 2");
});

test("it follows the system's dark theme until the visitor chooses", async ({ site, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await site.open();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(20, 22, 27)");
  await site.press("Switch between light and dark");
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(242, 241, 237)");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true });

  test("everything is on the screen, and the memory limit is lower", async ({ site, page }) => {
    await site.run("(length integers)");
    expect(await site.text()).toContain("the limit is 256M");
    for (const control of [...(await page.getByRole("button").all()), site.prompt]) await expect(control).toBeInViewport({ ratio: 0.99 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    for (const control of await page.locator("button:visible, select").all()) expect((await control.boundingBox())?.height).toBeGreaterThanOrEqual(44);
  });

  test("a long error is shown from its first line", async ({ site, page }) => {
    await site.run('(for-each write-line (iota 40))\n(define (f n) (if (= n 0) (car (list (/ 1 n))) (+ 1 (f (- n 1)))))\n(display (f (* 2 (+ 1 2))))');
    await expect(page.getByRole("log").getByText("Division by zero")).toBeInViewport({ ratio: 0.99 });
    expect(await page.locator("#repl").evaluate((it) => it.scrollHeight - it.scrollTop - it.clientHeight)).toBeGreaterThan(20);
    await expect(site.prompt).toBeInViewport({ ratio: 0.99 });
  });
});
