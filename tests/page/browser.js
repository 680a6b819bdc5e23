// Makes pages with the `leval` command, and opens them in the Chromium that is on the PATH.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @import { Browser, BrowserContextOptions } from "playwright-core" */

const LEVAL = process.env.LEVAL ?? fileURLToPath(new URL("../../target/debug/leval", import.meta.url));

export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = folders.flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
  const executablePath = paths.find(existsSync);
  if (!executablePath) throw new Error("chromium was not found on the PATH");
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--no-first-run", ...quiet] });
}

/**
 * Runs a program with `--html` and opens its page. `problems` gathers the page's errors, and any
 * request that it makes for another file.
 * @param {Browser} browser
 * @param {string} program
 * @param {string[]} flags
 * @param {BrowserContextOptions} options
 */
export async function open(browser, program, flags = [], options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "leval-page-"));
  try {
    writeFileSync(join(folder, "program.scm"), program);
    const call = [...flags, "--html", "page.html", "-p", "program.scm"];
    const run = spawnSync(LEVAL, call, { cwd: folder, encoding: "utf8", timeout: 60_000 });
    if (run.error) throw run.error;
    const url = pathToFileURL(join(folder, "page.html")).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
    /** @type {string[]} */
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => problems.push(message.text()));
    page.on("request", (request) => request.url() === url || problems.push(request.url()));
    await page.goto(url);
    return { page, problems, run };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
