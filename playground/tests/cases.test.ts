// Types each light case into the WebAssembly build and into the command, and compares what they print.

import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";
import { Session, initSync } from "../generated/leval.js";
import { SILENT_HOST } from "../src/silent-host.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

initSync({ module: readFileSync(new URL("../generated/leval_bg.wasm", import.meta.url)) });

function onWasm(text: string, flags: string): string {
  const chunks: Buffer[] = [];
  const session = new Session(
    {
      ...SILENT_HOST,
      write: (bytes, isStandardError) => isStandardError || chunks.push(Buffer.from(bytes)),
      notice: (json) => json.startsWith('{"kind":"picture"') && chunks.push(Buffer.from("#<picture>\n")),
      columns: 2 ** 30,
    },
    flags,
  );
  session.start("[]");
  session.enter(text.replace(/\n$/, ""));
  session.free();
  return Buffer.concat(chunks).toString();
}

function natively(text: string, flags: string): string {
  const call = ["sandbox", ...flags.split("+")].map((flag) => `--${flag}`);
  const env = { ...process.env, COLUMNS: "" };
  const run = spawnSync(join(ROOT, "target/debug/leval"), call, { input: text, encoding: "utf8", env, maxBuffer: 1 << 26 });
  if (run.error) throw run.error;
  return run.stdout;
}

/** Where a message of the command names a flag, the page names a control. Only the start of such a line is compared. */
function withoutAdvice(native: string): (output: string) => string {
  const namesFlag = native.split("\n").map((line) => /^(error:| +(= help:|if ))/.test(line) && /[ (`]--[a-z]/.test(line));
  return (output) => output.split("\n").map((line, index) => (namesFlag[index] ? line.slice(0, 24) : line)).join("\n");
}

const files = ["tests/cases", "examples"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
);
for (const file of files.filter((name) => name.endsWith(".scm") && !/parts|grading/.test(name)).sort()) {
  const text = readFileSync(join(ROOT, file), "utf8");
  if (/^;; (heavy$|peak-mb:)/m.test(text)) continue;
  test(file, () => {
    for (const run of (/^;; runs: (.*)/m.exec(text)?.[1] ?? "lazy").split(" ")) {
      const expected = natively(text, `max-memory=512M+${run}`);
      expect(expected).toContain("-Eval input:");
      const comparable = withoutAdvice(expected);
      expect(comparable(onWasm(text, `max-memory=512M+${run}`)), run).toBe(comparable(expected));
    }
  });
}
