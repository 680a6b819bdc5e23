// No edit is ever lost.

import { expect, test, type Site } from "./site.ts";

const rowOf = (site: Site, title: string) => site.page.getByRole("listitem").filter({ hasText: title });

/** Leaves about `room` characters free. */
const fillStorage = (site: Site, room: number): Promise<void> =>
  site.page.evaluate((room) => {
    let filling = "";
    for (let size = 1 << 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem("filling", filling + "x".repeat(size));
        filling += "x".repeat(size);
      } catch {
        // Half as much may fit.
      }
    }
    localStorage.setItem("filling", filling.slice(room));
  }, room);

test("every program that has been edited is kept, and no other", async ({ site, page }) => {
  await site.open();
  await site.editor.fill(";; my own\n1");
  await site.run("(never edited)");
  await site.run("(+ 1 2)");
  await site.editor.fill("(a changed link)");
  await site.openFile("homework.scm", Buffer.from("(a file)"));
  await expect(site.editor).toHaveText("(a file)");
  await site.editor.fill("(a changed file)");
  await page.goBack();
  await expect(site.editor).toHaveText("(a changed link)");
  await page.reload();
  await expect(site.editor).toHaveText("(a changed link)");

  const later = await site.openTab();
  await page.close();
  await expect(later.editor).toHaveText("(a changed file)");
  expect(await later.shelf()).toEqual(["homework.scm", "(a changed link)", "my own"]);
  await later.press("My programs");
  await later.page.getByRole("button", { name: /^my own/ }).click();
  expect(await later.program()).toBe(";; my own\n1");
});

test("a program can be renamed, and is deleted only after a question", async ({ site, page }) => {
  await site.open();
  await site.editor.fill("(first)");
  await site.press("My programs");
  await site.press("New program");
  await site.editor.fill("(second)");
  await site.press("My programs");
  await rowOf(site, "(second)").getByRole("button", { name: "Rename" }).click();
  await page.getByRole("textbox", { name: "Name" }).fill("<b>two</b>");
  await page.keyboard.press("Enter");
  await expect(page.locator("#name")).toHaveText("<b>two</b>");
  for (const [answer, count] of [["Cancel", 2], ["Delete", 1]] as const) {
    await rowOf(site, "two").getByRole("button", { name: "Delete" }).click();
    await rowOf(site, "for good?").getByRole("button", { name: answer }).click();
    await expect(page.getByRole("listitem")).toHaveCount(count);
  }
  await page.reload();
  await expect(site.editor).toHaveText("(first)");
});

test("a tab that is only open follows one that is typed in", async ({ site }) => {
  await site.open();
  await site.editor.fill("(old)");
  const [watching, typing] = [await site.openTab(), await site.openTab()];
  await site.page.close();
  await typing.strategy.selectOption("strict");
  await typing.editor.fill("(newer)");
  await expect(watching.editor).toHaveText("(newer)");
  await expect(watching.strategy).toHaveValue("strict");
  expect(await watching.shelf()).toEqual(["(newer)"]);
});

test("two tabs that are typed in at once each keep their text and the strategy", async ({ site, context }) => {
  // However slow the machine is, no time passes between the keys.
  await context.addInitScript(() => void (performance.now = () => 0));
  await site.open();
  await site.editor.fill("0");
  await site.strategy.selectOption("strict");
  const other = await site.openTab();
  const tabs = [[site, "1"], [other, "2"]] as const;
  await site.editor.fill("1");
  await expect(other.editor).toHaveText("1");
  await other.editor.fill("2");
  await Promise.all(tabs.map(([tab, digit]) => tab.editor.pressSequentially(digit.repeat(29))));
  // Whichever tab first hears of the other goes on as the copy.
  const alerts = () => Promise.all(tabs.map(([tab]) => tab.page.getByRole("alert").allTextContents()));
  await expect.poll(async () => (await alerts()).join()).toContain("Another tab");
  for (const [tab, digit] of tabs) {
    await tab.page.reload();
    await expect(tab.editor).toHaveText(digit.repeat(30));
    await expect(tab.strategy).toHaveValue("strict");
  }
});

test("a full store says so, keeps the work in the tab, and saves it once there is room", async ({ site, page }) => {
  await site.open();
  await site.editor.fill(`(large) ;${"x".repeat(2000)}`);
  await fillStorage(site, 0);
  await site.run("1");
  await site.editor.fill("(unsaved)");
  await site.run("2");
  await expect(page.getByRole("alert")).toContainText("storage is full");
  expect(await page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true })))).toBe(false);
  await site.press("My programs");
  await expect(rowOf(site, "(unsaved)")).toContainText("Not saved");
  await rowOf(site, "(large)").getByRole("button", { name: "Delete" }).click();
  await rowOf(site, "for good?").getByRole("button", { name: "Delete" }).click();
  await expect(page.locator("#problem")).toBeHidden();
  expect(await (await site.openTab()).shelf()).toEqual(["(unsaved)"]);
});

for (const [store, room] of [["a roomy", undefined], ["a nearly full", 200], ["a full", 0]] as const) {
  test(`version 1 opens whole from ${store} store`, async ({ site, page }) => {
    const draft = `(+ 1\n "2") ;${"x".repeat(300)}`;
    await site.open();
    const stored = { "leval.draft": draft, "leval.strategy": "strict", "leval.history": '["a","b"]', "leval.theme": "dark" };
    await page.evaluate((stored) => void Object.assign(localStorage, stored), stored);
    if (room !== undefined) await fillStorage(site, room);
    for (const tab of [await site.openTab(), await site.openTab()]) {
      await tab.prompt.press("ArrowUp");
      expect([await tab.program(), await tab.text(), await tab.prompt.textContent()]).toEqual([draft, ";;; M-Eval input:\n", "b"]);
      await expect(tab.page.locator("html")).toHaveCSS("color-scheme", "dark");
      await expect(tab.page.locator("#problem")).toBeVisible({ visible: room === 0 });
      expect(await tab.shelf()).toEqual(["(+ 1"]);
    }
  });
}

test("version 2 opens, and so does what cannot be understood", async ({ site, page }) => {
  await page.addInitScript(() => {
    Object.assign(localStorage, { "leval.program.1": '{"name":"a.scm","text":"(a)","strategy":"by-name","edited":5}', "leval.program.2": "{cut sho" });
  });
  await site.open();
  await expect(site.editor).toHaveText("(a)");
  await expect(site.strategy).toHaveValue("by-name");
  expect(await site.shelf()).toEqual(["a.scm", "{cut sho"]);
});
