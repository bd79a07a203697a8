import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    tsconfigPaths: true,
    alias: { "macrobridge/server": `${import.meta.dirname}/packages/server/src/index.ts` },
  },
  test: { include: ["{packages,demo,docs}/**/*.test.ts"], maxWorkers: 2, testTimeout: 60_000, hookTimeout: 60_000 },
});
