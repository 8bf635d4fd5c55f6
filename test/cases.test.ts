import { readdirSync, readFileSync } from 'node:fs'
import { describe, test } from 'vitest'
import { parseJson } from '../src/common/json-parser.js'
import { type Case, runCase } from './support/cases.js'
import { testStore } from './support/store.js'

const folder = new URL('cases/', import.meta.url)

for (const file of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
  describe(file.replace('.json', ''), () => {
    for (const conformance of parseJson(readFileSync(new URL(file, folder), 'utf8')) as Case[]) {
      test(conformance.name, () => runCase(testStore(), conformance))
    }
  })
}
