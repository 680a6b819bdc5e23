// Makes pages with the `leval` command, and opens them in the Chromium that is on the PATH.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const LEVAL = process.env.LEVAL ?? fileURLToPath(new URL("../../target/debug/leval", import.meta.url));

function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = folders.flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
  const executablePath = paths.find(existsSync);
  if (!executablePath) throw new Error("chromium was not found on the PATH");
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--no-first-run", ...quiet] });
}

/** @param {string} name A file in `programs`. */
export const program = (name) => readFileSync(new URL(`programs/${name}.scm`, import.meta.url), "utf8");

const browser = await launch();
after(() => browser.close());

/**
 * A test on the page that a program writes. The page must also raise no error and fetch nothing.
 * @param {string} name
 * @param {string} text The program.
 * @param {(page: Page, file: string) => Promise<void>} check
 * @param {string[]} flags
 * @param {BrowserContextOptions} options
 */
export function pageTest(name, text, check, flags = [], options = {}) {
  test(name, async (context) => {
    const folder = mkdtempSync(join(tmpdir(), "leval-page-"));
    context.after(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "program.scm"), text);
    const call = [...flags, "--html", "page.html", "-p", "program.scm"];
    const run = spawnSync(LEVAL, call, { cwd: folder, encoding: "utf8", timeout: 60_000 });
    if (run.error) throw run.error;
    const file = join(folder, "page.html");
    const url = pathToFileURL(file).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
    context.after(() => page.close());
    /** @type {string[]} */
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => problems.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || problems.push(request.url()));
    await page.goto(url);
    await check(page, file);
    assert.deepEqual(problems, []);
  });
}

/**
 * What the page shows at each step.
 * @param {Page} page
 */
export function everyStep(page) {
  return page.evaluate(() => {
    /** @type {(selector: string, within?: ParentNode) => Element[]} */
    const all = (selector, within = document) => [...within.querySelectorAll(selector)];
    /** @type {(selector: string, within?: ParentNode) => string[]} */
    const texts = (selector, within) => all(selector, within).map((element) => element.textContent ?? "");
    const ends = (/** @type {string} */ selector) => all(selector).map((it) => ["from", "to"].map((end) => it.getAttribute(`data-${end}`)));
    const count = Number(document.querySelector("#slider")?.getAttribute("max"));
    return Array.from({ length: count }, () => {
      const environments = Object.fromEntries(ends("svg .environment"));
      const shown = {
        sentence: texts("#sentence").join(""),
        lit: texts("#source mark").join(""),
        cause: texts("#source .cause").join(""),
        stack: texts("#stack li"),
        output: texts("#output").join(""),
        delayed: texts("svg .delayed title"),
        seated: texts("svg .seated title"),
        values: all("svg .forced .value")
          .sort((left, right) => Number(left.getAttribute("x")) - Number(right.getAttribute("x")))
          .map((value) => value.textContent),
        pointers: ends("svg .pointer"),
        environments,
        /** Each as `E2 let in frame 1: x=1 y`, where a name alone has an arrow. */
        frames: all("svg .box.frame").map((frame) => {
          const bindings = all(".binding", frame).map((line) => texts("text", line).join("="));
          return `${texts(".heading, .title", frame).join(" ")} in ${environments[frame.getAttribute("data-id") ?? ""]}: ${bindings.join(" ")}`;
        }).sort(),
        boxes: all("svg .box").map((box) => ({
          id: box.getAttribute("data-id") ?? "",
          corner: ["x", "y"].map((axis) => box.querySelector(".outline")?.getAttribute(axis)).join(),
        })),
      };
      document.getElementById("next")?.click();
      return shown;
    });
  });
}

/** @param {Page} page */
export const lastStep = async (page) => (await everyStep(page)).at(-1) ?? assert.fail("no steps");

/**
 * The first step whose sentence matches.
 * @template {{ sentence: string }} Step
 * @param {Step[]} steps
 * @param {RegExp} pattern
 */
export const stepThat = (steps, pattern) => steps.find((step) => pattern.test(step.sentence)) ?? assert.fail(`no step says ${pattern}`);
