// Serves the built site as the plainest of hosts would, from a sub-path, and drives it as a visitor.

import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";

export { expect };

const FOLDER = "/courses/sicp/";
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export async function serve(): Promise<Server> {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://localhost");
    const file = pathname.startsWith(FOLDER) ? pathname.slice(FOLDER.length) || "index.html" : "absent";
    readFile(new URL(`../dist/${file}`, import.meta.url)).then(
      (content) => response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" }).end(content),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

export const addressOf = (server: Server): string => `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`;

export class Site {
  readonly address: string;
  readonly transcript;
  readonly editor;
  readonly prompt;
  readonly strategy;
  readonly stepper;

  constructor(
    readonly page: Page,
    private readonly server: Server,
  ) {
    this.address = addressOf(server);
    this.transcript = page.getByRole("log");
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.prompt = page.getByRole("textbox", { name: "REPL input" });
    this.strategy = page.getByRole("combobox", { name: "Strategy" });
    this.stepper = page.frameLocator("iframe");
  }

  async openTab(): Promise<Site> {
    const other = new Site(await this.page.context().newPage(), this.server);
    await other.open();
    return other;
  }

  async openFile(name: string, buffer: Buffer): Promise<void> {
    await this.page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer });
  }

  /** The titles in My programs. */
  async shelf(): Promise<string[]> {
    await this.press("My programs");
    const titles = await this.page.locator("#mine b").allTextContents();
    await this.press("Close");
    return titles;
  }

  shutDown(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  async open(fragment = "", state = "Ready"): Promise<void> {
    await this.page.goto(this.address + fragment);
    await this.until(state);
  }

  /** Opens a link that runs `program`. */
  run(program: string, state = "Ready"): Promise<void> {
    return this.open(`#program=${encodeURIComponent(program)}&run`, state);
  }

  until(state: string): Promise<void> {
    return expect(this.page.locator("#status")).toHaveText(state);
  }

  async press(name: string, state = "Ready"): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.until(state);
  }

  async type(text: string, state = "Ready"): Promise<void> {
    await this.prompt.fill(text);
    await this.prompt.press("Enter");
    await this.until(state);
  }

  async text(): Promise<string> {
    return (await this.transcript.textContent()) ?? "";
  }

  /** What the REPL prints for `input`, without the headings. */
  async ask(input: string): Promise<string> {
    await this.type(input);
    const text = await this.text();
    expect(text).toContain(`\n${input}\n`);
    const echo = [...text.matchAll(/^.*\n/gm)].findLast(([line]) => line === `${input}\n`);
    return text.slice((echo?.index ?? NaN) + input.length).replaceAll(/^;;; .-Eval .*\n/gm, "").trim();
  }

  async program(): Promise<string> {
    return (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  }
}

/** Every test also requires that the page throws nothing, breaks no policy and asks no other host. */
export const test = base.extend<{ site: Site }>({
  site: async ({ page, context }, use) => {
    const site = new Site(page, await serve());
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("dialog", (dialog) => problems.push(dialog.message()));
    page.on("console", (message) => /Content Security Policy/i.test(message.text()) && problems.push(message.text()));
    context.on("request", (request) => request.url().startsWith(site.address) || request.url().startsWith("blob:") || problems.push(request.url()));
    await use(site);
    site.shutDown();
    expect(problems).toEqual([]);
  },
});
