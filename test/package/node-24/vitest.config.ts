// For `.ci/node-24`, which names the project that it has installed the package in by `SORTLITE_APP`.
import { defineConfig } from 'vitest/config'

export default defineConfig({ test: { include: ['test/package/node-24/installed.ts'], testTimeout: 60_000 } })
