// Times the benchmark's workloads in the playground and with the command, in turn.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test, type Site } from "../tests/site.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const WORKLOADS = join(ROOT, "benches/workloads");
const ROUNDS = 9;
const TARGET = 3;
/** The lazy workloads are those that have a twin in Haskell. */
const NAMES = readdirSync(WORKLOADS).filter((name) => name.endsWith(".hs")).map((name) => name.replace(/hs$/, "scm"));

const median = (times: number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1] ?? NaN;

function timeCommand(file: string): number {
  const start = performance.now();
  execFileSync(join(ROOT, "target/release/leval"), [file]);
  return performance.now() - start;
}

/** From the click on Run to the next prompt, in a page that was loaded a moment ago. */
async function timePlayground(site: Site, file: string): Promise<number> {
  await site.page.goto("about:blank");
  await site.open(`#program=${encodeURIComponent(readFileSync(file, "utf8"))}`);
  await site.page.waitForTimeout(2000);
  const time = await site.page.evaluate(() => {
    const start = performance.now();
    document.getElementById("run")?.click();
    return new Promise<number>((resolve) => {
      const look = (): unknown => document.body.dataset.state === "ready" && resolve(performance.now() - start);
      new MutationObserver(look).observe(document.body, { attributes: true });
    });
  });
  expect(await site.text()).toBe(`${readFileSync(file.replace(/scm$/, "out"), "utf8")};;; L-Eval input:\n`);
  return time;
}

test("the workloads, beside the command", async ({ site }) => {
  test.setTimeout(0);
  console.log(`| program | command | playground | ratio | at most ${TARGET}x |\n|---|---|---|---|---|`);
  for (const name of NAMES) {
    const [command, playground]: [number[], number[]] = [[], []];
    for (let round = 0; round < ROUNDS; round += 1) {
      command.push(timeCommand(join(WORKLOADS, name)));
      playground.push(await timePlayground(site, join(WORKLOADS, name)));
    }
    const seconds = [command, playground].map((times) => `${(median(times) / 1000).toFixed(2)} s`);
    // A shared machine's speed drifts, so each time is compared with the one taken just before it.
    const ratio = median(playground.map((time, round) => time / (command[round] ?? NaN)));
    console.log(`| ${[name.replace(".scm", ""), ...seconds, `${ratio.toFixed(2)}x`, ratio <= TARGET ? "met" : "missed"].join(" | ")} |`);
  }
});
