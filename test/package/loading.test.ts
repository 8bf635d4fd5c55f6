import { expect, test } from 'vitest'
import { CHECKOUT, output } from '../support/programs.js'

test('a search loads nothing that only serving or importing needs', async () => {
  const program = `
    const Module = require('node:module')
    const { require: load } = Module.prototype
    const loaded = new Set()
    Module.prototype.require = function (name) {
      loaded.add(name)
      return load.call(this, name)
    }
    require('sortlite').open().search()
    console.log(JSON.stringify([...loaded]))`
  const loaded: string[] = JSON.parse(await output(process.execPath, ['-e', program], { cwd: CHECKOUT }))
  expect(loaded).toContain('better-sqlite3')
  expect(loaded.filter((name) => /http|crypto|commander|csv-parse|iconv-lite/.test(name))).toEqual([])
})
