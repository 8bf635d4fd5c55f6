import { readdirSync, readFileSync } from 'node:fs'
import { describe, onTestFinished, test } from 'vitest'
import { parseJson } from '../src/common/json-parser.js'
import { open } from '../src/index.js'
import { type Case, runCase } from './support/cases.js'

const folder = new URL('cases/', import.meta.url)

for (const file of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
  describe(file.replace('.json', ''), () => {
    for (const conformance of parseJson(readFileSync(new URL(file, folder), 'utf8')) as Case[]) {
      test(conformance.name, () => {
        const store = open()
        onTestFinished(() => store.close())
        runCase(store, conformance)
      })
    }
  })
}
