// The main jobs in Firefox. Playwright needs a build of its own, so Puppeteer drives it, by WebDriver BiDi.

import { expect, test } from "@playwright/test";
import { launch, type Frame } from "puppeteer-core";
import { onPath } from "./browsers.ts";
import { addressOf, serve } from "./site.ts";

const shows = (frame: Frame, selector: string, text: string): Promise<void> =>
  expect.poll(() => frame.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector)).toContain(text);

test("the main jobs work in Firefox", async () => {
  const server = await serve();
  const browser = await launch({ browser: "firefox", executablePath: onPath("firefox-esr", "firefox"), timeout: 120_000 });
  try {
    const page = await browser.newPage();
    const site = page.mainFrame();
    const problems: unknown[] = [];
    page.on("pageerror", (error) => problems.push(error));
    await page.setViewport({ width: 1280, height: 720 });

    async function enter(text: string, reply: string): Promise<void> {
      await page.type("#prompt .cm-content", text);
      await page.keyboard.press("Enter");
      await shows(site, "#transcript", reply);
    }

    await test.step("a link runs, and Stop keeps the session", async () => {
      const program = '(define v (vector 0)) (vector-set! v 0 7) (display "go") (let loop () (loop))';
      await page.goto(`${addressOf(server)}#program=${encodeURIComponent(program)}&run`);
      await shows(site, "#transcript", "go");
      await page.click("#stop");
      await shows(site, "#status", "Ready");
      await enter("(values v)", "#(7)");
    });

    await test.step("a program is typed, kept and run, and reads what is typed", async () => {
      await page.click("#my-programs");
      await page.click("#new");
      await page.type("#editor .cm-content", "(* 2 (read))");
      await page.reload();
      await shows(site, "#editor", "(* 2 (read))");
      await page.click("#run");
      await shows(site, "#status", "Waiting for input");
      await enter("21", "21\n42\n");
    });

    await test.step("the stepper opens, steps and closes", async () => {
      await page.click("#step");
      await shows(site, "#status", "Waiting for input");
      await enter("333", "666");
      const stepper = await page.waitForFrame((frame) => frame !== site);
      await shows(stepper, "#position", "Step 1 of");
      await stepper.click("#last");
      await shows(stepper, "#output", "666");
      await page.keyboard.press("Escape");
      await expect.poll(() => page.$("iframe")).toBeNull();
    });
    expect(problems).toEqual([]);
  } finally {
    await browser.close();
    server.close();
    server.closeAllConnections();
  }
});
