// `npm run test:quick`: the tests that call the source in this process. It builds nothing, and leaves out what
// starts programs, fuzzes or searches at random.
import { defineConfig } from 'vitest/config'

const FOLDERS = 'actions,common,dsl,engine,indices,painless,schema,search'

export default defineConfig({
  test: {
    include: ['test/*.test.ts', `test/{${FOLDERS}}/**/*.test.ts`, 'test/server/rest/dispatch.test.ts'],
    exclude: ['**/*fuzz*'],
    // Loading the source anew for each file would take longer than the tests.
    isolate: false,
    testTimeout: 60_000,
  },
})
