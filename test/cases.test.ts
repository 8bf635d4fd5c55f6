import { describe, test } from 'vitest'
import { caseFiles, runCase } from './support/cases.js'
import { testStore } from './support/store.js'

describe.each(caseFiles())('%s', (_, cases) => {
  for (const conformance of cases) test(conformance.name, () => runCase(testStore(), conformance))
})
