import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";
import { Session, initSync } from "./generated/leval.js";
import { SILENT_HOST } from "./src/silent-host.ts";

const digest = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("base64");

/** The stepper's page is shown in a frame, where this page's policy holds too. */
function stepperScript(): string {
  initSync({ module: readFileSync(new URL("generated/leval_bg.wasm", import.meta.url)) });
  const page = new Session(SILENT_HOST, "lazy").run("program.scm", "1", true) ?? "";
  const script = /<script type="module">(.*)<\/script>/s.exec(page)?.[1];
  if (script === undefined) throw new Error("the stepper's page has no script");
  return script;
}

/** Lets the page run its own scripts alone, and reach no other host. */
const contentPolicy: Plugin = {
  name: "content-policy",
  apply: "build",
  transformIndexHtml() {
    const content = [
      "default-src 'self'",
      `script-src 'self' 'wasm-unsafe-eval' 'sha256-${digest(stepperScript())}'`,
      "style-src 'self' 'unsafe-inline'",
      "img-src 'self' data:",
      "connect-src 'self' blob:",
      "base-uri 'none'",
      "form-action 'none'",
    ].join("; ");
    return [{ tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content }, injectTo: "head-prepend" }];
  },
};

/** Tells the service worker which files to keep. Its text then changes whenever one of them does. */
const offlineFiles: Plugin = {
  name: "offline-files",
  enforce: "post",
  generateBundle(_, bundle) {
    const { "service-worker.js": worker, ...others } = bundle;
    if (worker?.type !== "chunk" || worker.imports.length > 0) this.error("the service worker must be one file");
    const contents = Object.values(others).map((file) => digest(file.type === "chunk" ? file.code : file.source));
    const site = { files: Object.keys(others), version: digest(contents.join()) };
    worker.code = `const SITE = ${JSON.stringify(site)};\n${worker.code}`;
  },
};

export default defineConfig({
  base: "./",
  plugins: [contentPolicy, offlineFiles],
  worker: { format: "es" },
  build: {
    modulePreload: false,
    rolldownOptions: {
      input: { index: "index.html", "service-worker": "src/workers/service-worker.ts" },
      output: { entryFileNames: ({ name }) => (name === "service-worker" ? "[name].js" : "assets/[name]-[hash].js") },
    },
  },
});
