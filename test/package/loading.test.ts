import { expect, test } from 'vitest'
import { CHECKOUT, output, testFolder } from '../support/programs.js'

/** What a program's own thread has required by the time that it exits. */
async function loadedBy(statements: string): Promise<string[]> {
  const program = `
    const Module = require('node:module')
    const { require: load } = Module.prototype
    const loaded = new Set()
    Module.prototype.require = function (name) {
      loaded.add(name)
      return load.call(this, name)
    }
    process.on('exit', () => console.log(JSON.stringify([...loaded])))
    ${statements}`
  return JSON.parse(await output(process.execPath, ['-e', program], { cwd: CHECKOUT }))
}

test('a search loads nothing that only serving, importing or a language needs', async () => {
  const loaded = await loadedBy("require('sortlite').open().search()")
  expect(loaded).toContain('better-sqlite3')
  const unwanted = /http|crypto|commander|csv-parse|iconv-lite|yauzl|excel|importer|lazy\/|thread-text/
  expect(loaded.filter((name) => unwanted.test(name))).toEqual([])
})

test('the CLI searches without the importer', async () => {
  const argv = JSON.stringify(['node', 'sortlite', 'search', '*', '--data', testFolder()])
  const quietly = 'const { write } = process.stdout; process.stdout.write = (_, done) => done?.() ?? true'
  const loaded = await loadedBy(`${quietly}
    require('./dist/cli.cjs').main(${argv}).then(() => { process.stdout.write = write })`)
  expect(loaded).toContain('./engine.cjs')
  expect(loaded).not.toContain('./importer.cjs')
})

test('a language analyzer finds the files that it loads late', async () => {
  const loaded = await loadedBy(
    "require('sortlite').open().indices.analyze({ analyzer: 'swedish', text: 'husen' })",
  )
  expect(loaded.filter((name) => name.includes('lazy/'))).toContainEqual(expect.stringContaining('swedish'))
})

test('the caller of a worker loads neither the engine nor SQLite', async () => {
  const loaded = await loadedBy(`
    require('sortlite/files')
    require('sortlite/worker').openWorker().then((store) => store.search())`)
  expect(loaded).toContain('node:worker_threads')
  expect(loaded.filter((name) => /engine|sqlite|thread-text/.test(name))).toEqual([])
})

test('the entry points share their classes and their workers', async () => {
  const program = `
    import { serve, SortliteError } from 'sortlite'
    import { openWorker } from 'sortlite/worker'
    const store = await openWorker()
    const server = await serve(store, { port: 0 })
    const { status } = await fetch(server.url + '/_count')
    console.log(status, await store.search({ index: 'nowhere' }).catch((error) => error instanceof SortliteError))
    await server.close()`
  expect(await output(process.execPath, ['--input-type=module', '-e', program], { cwd: CHECKOUT })).toBe(
    '200 true\n',
  )
})
