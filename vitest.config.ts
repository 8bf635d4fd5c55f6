import { defineConfig } from 'vitest/config'

const SOURCE_FOLDERS = 'actions,common,dsl,engine,indices,painless,schema,search'

/** The tests that call the source in this process, and so need no build. */
const QUICK = [
  'test/*.test.ts',
  `test/{${SOURCE_FOLDERS}}/**/!(*fuzz*).test.ts`,
  'test/server/rest/dispatch.test.ts',
]

export default defineConfig({
  test: {
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      // Loading the source anew for each file would take longer than these tests do.
      { extends: true, test: { name: 'quick', include: QUICK, isolate: false } },
      {
        extends: true,
        test: {
          name: 'slow',
          include: ['test/**/*.test.ts'],
          exclude: QUICK,
          globalSetup: 'test/support/build.ts',
        },
      },
    ],
  },
})
