import { readFileSync } from "node:fs";
import { readLink, writeLink } from "../src/link.ts";
import { expect, test } from "./site.ts";

test("a shared link brings the program and its strategy, and runs", async ({ site, page }) => {
  const program = '(display "λ & 100% + #")\n(car (list 1 (/ 1 0)))';
  await site.open();
  await site.editor.fill(program);
  await page.getByRole("combobox", { name: "Strategy" }).selectOption("strict");
  await site.press("Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await page.goto(link);
  await site.until("Ready");
  expect(await site.program()).toBe(program);
  expect(await site.text()).toMatch(/^λ & 100% \+ #\n;;; M-Eval error:\nerror: Division by zero/);
});

test("a link written by hand runs only if it says so", async ({ site }) => {
  await site.open("#program=(+ 1 2)");
  expect([await site.program(), await site.text()]).toEqual(["(+ 1 2)", ";;; L-Eval input:\n"]);
  await site.open("#run&strategy=strict&program=(+%203%204)");
  await expect(site.transcript).toHaveText("7\n;;; M-Eval input:\n");
});

test("version 1 of the link's format", () => {
  for (const [fragment, text, strategy, runs] of [
    ["#program=(%2B%201%202)&strategy=strict&run", "(+ 1 2)", "strict", true],
    ["#strategy=by-name&program=(+%201)", "(+ 1)", "by-name", false],
    ["#program=(=%201%201)&run=1", "(= 1 1)", undefined, true],
    ["#program=%22a&b%20100%%22&run&", '"a&b 100%"', undefined, true],
    ["#program=%CE%BB%FF&later=feature", "λ\ufffd", undefined, false],
    ["#program=1&run&utm_source=mail.list", "1", undefined, true],
    ["#program=", "", undefined, false],
  ] as const) {
    expect(readLink(fragment), fragment).toEqual({ text, strategy, runs });
  }
  expect(readLink("#section")).toBeUndefined();
  expect(readLink("#program=1&strategy=eager&run")).toMatchObject({ runs: false, problem: expect.stringContaining("eager") });
  const link = { text: "(f '😀 \"&run\")\n%20.", strategy: "lazy", runs: false } as const;
  expect(readLink(writeLink(link))).toEqual(link);
  expect(writeLink(link)).toMatch(/^#program=[\w%-]*&strategy=lazy$/);
});

test("a program's text stays text everywhere", async ({ site, page }) => {
  const markup = "</script><img src=x onerror=alert(1)><!--";
  await site.run(`; ${markup}\n(define |${markup}| "${markup}")\n(display |${markup}|)\n(error "${markup}")`);
  await page.locator(".cm-lintRange-error").first().hover();
  await expect(page.locator(".cm-tooltip-lint")).toContainText(markup);
  for (const tool of ["Compare", "Trace", "Rewrite", "Stepper"]) {
    await site.press(tool);
    expect(await site.text()).toContain("</script>");
    await expect(page.locator("img[onerror]")).toHaveCount(0);
  }
  const stepper = page.frameLocator("iframe");
  await stepper.getByRole("button", { name: "Last step" }).click();
  await expect(stepper.locator("#output")).toContainText(markup);
  await expect(stepper.locator("img")).toHaveCount(0);
  await expect(page.locator("iframe")).toHaveAttribute("sandbox", "allow-scripts");
});

test("a link never touches the draft, even when its program is changed", async ({ site, page }) => {
  await site.open();
  await site.editor.fill("(my draft)");
  await site.run("(+ 1 2)");
  await expect(site.editor).toHaveText("(+ 1 2)");
  await site.editor.fill("(changed)");
  await expect.poll(() => page.evaluate(() => JSON.stringify(history.state))).toContain("(changed)");
  await page.reload();
  await expect(site.editor).toHaveText("(changed)");
  await site.press("Back to my draft");
  await expect(site.editor).toHaveText("(my draft)");
  await page.goBack();
  await expect(site.editor).toHaveText("(changed)");
  await site.open();
  await expect(site.editor).toHaveText("(my draft)");
});

test("a visited program can become the draft, and Undo brings the old one back", async ({ site }) => {
  await site.open();
  await site.editor.fill("(my draft)");
  await site.run("(+ 1 2)");
  await site.press("Use as my draft");
  expect(await site.page.evaluate(() => localStorage.getItem("leval.draft"))).toBe("(+ 1 2)");
  await site.editor.press("ControlOrMeta+z");
  await expect(site.editor).toHaveText("(my draft)");
});

test("version 1 of what is stored opens", async ({ site, page }) => {
  await page.addInitScript(() => {
    Object.assign(localStorage, { "leval.draft": "(+ 1\n 2)", "leval.strategy": "strict", "leval.history": '["a","b"]', "leval.theme": "dark" });
  });
  await site.open();
  await site.prompt.press("ArrowUp");
  expect([await site.program(), await site.text(), await site.prompt.textContent()]).toEqual(["(+ 1\n 2)", ";;; M-Eval input:\n", "b"]);
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("two tabs keep one draft", async ({ site, context }) => {
  await site.open();
  const other = await context.newPage();
  await other.goto(site.address);
  await other.getByRole("textbox", { name: "Program" }).fill("(newer)");
  await expect(site.editor).toHaveText("(newer)");
});

test("when storage is full, the page says so and keeps the draft meanwhile", async ({ site, page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await site.open();
  await site.editor.fill("(my draft)");
  await expect(page.getByRole("alert")).toContainText("will not keep your draft");
  await site.run("1");
  await site.press("Back to my draft");
  await expect(site.editor).toHaveText("(my draft)");
});

test("files open as people save them, and are saved again", async ({ site, page }) => {
  const text = '(display "é")\r\n(newline)\r\n';
  const choose = (name: string, buffer: Buffer): Promise<void> => page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer });
  await site.open();
  for (const [name, buffer] of Object.entries({
    "bom.scm": Buffer.from(`\ufeff${text}`),
    "utf16.scm": Buffer.from(`\ufeff${text}`, "utf16le"),
    "mac.scm": Buffer.from(text.replaceAll("\n", "")),
  })) {
    await choose(name, buffer);
    await expect(page.locator("#name")).toHaveText(name);
    expect(await site.program()).toBe('(display "é")\n(newline)\n');
  }
  await choose("notes.pdf", Buffer.from("%PDF-1.7"));
  await expect(page.getByRole("alert")).toContainText("PDF");
  const [download] = await Promise.all([page.waitForEvent("download"), site.press("Save")]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), "utf8")]).toEqual(["mac.scm", '(display "é")\n(newline)\n']);
});
