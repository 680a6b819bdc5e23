import { defineConfig } from "@playwright/test";
import { onPath } from "./tests/browsers.ts";

export default defineConfig({
  // The limits only guard against hangs: speed is the benchmark's business.
  timeout: 300_000,
  expect: { timeout: 90_000 },
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: {
      executablePath: onPath("chromium", "chromium-browser"),
      args: ["--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
    },
  },
});
