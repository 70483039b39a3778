import { defineConfig } from "@playwright/test";

// The tests open dist/index.html from disk, in the system's own Chromium.
export default defineConfig({
  testDir: "tests",
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    offline: true,
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: process.env["CHROMIUM"] ?? "/usr/bin/chromium" },
  },
});
