import { readFileSync } from "node:fs";
import { readLink, writeLink } from "../src/link.ts";
import { expect, test } from "./site.ts";

test("a shared link brings the program and its strategy, and runs", async ({ site, page }) => {
  const program = '(display "λ & 100% + #")\n(car (list 1 (/ 1 0)))';
  await site.open();
  await site.editor.fill(program);
  await site.strategy.selectOption("strict");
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
    ["#program=1&x=a/b&Ref-2=(c)&embed", "1", undefined, false],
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

test("files open as people save them, and are saved again", async ({ site, page }) => {
  const text = '(display "é")\r\n(newline)\r\n';
  await site.open();
  for (const [name, buffer] of Object.entries({
    "bom.scm": Buffer.from(`\ufeff${text}`),
    "utf16.scm": Buffer.from(`\ufeff${text}`, "utf16le"),
    "mac.scm": Buffer.from(text.replaceAll("\n", "")),
  })) {
    await site.openFile(name, buffer);
    await expect(page.locator("#name")).toHaveText(name);
    expect(await site.program()).toBe('(display "é")\n(newline)\n');
  }
  await site.openFile("notes.pdf", Buffer.from("%PDF-1.7"));
  await expect(page.getByRole("alert")).toContainText("PDF");
  const [download] = await Promise.all([page.waitForEvent("download"), site.press("Save")]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), "utf8")]).toEqual(["mac.scm", '(display "é")\n(newline)\n']);
});

test("a file in an old encoding is an error where it matters", async ({ site }) => {
  await site.open();
  await site.openFile("old.scm", Buffer.from('1 ; é\n"é"', "latin1"));
  await expect(site.editor).toContainText("1 ;");
  await site.press("Run");
  expect(await site.text()).toMatch(/^1\n[^]*save the file as UTF-8[^]*old.scm:2/);
});
