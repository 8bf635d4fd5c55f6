import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'esbuild'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { CHECKOUT, output, testFolder } from '../support/programs.js'
import { copySources, gitUrl, install, pack } from './install.js'

const root = mkdtempSync(join(tmpdir(), 'sortlite-package-'))
const sources = join(root, 'sources')
const tool = (name: string): string => join(CHECKOUT, 'node_modules/.bin', name)
let archive: string

beforeAll(async () => {
  await copySources(sources)
  archive = await pack(sources)
})
afterAll(() => rmSync(root, { recursive: true, force: true }))

const SORT_PRICES = `
  const store = open()
  for (const price of [20, 4, 9]) store.index({ index: 'shop', document: { price } })
  console.log(store.search({ index: 'shop', sort: 'price' }).hits.hits.map((hit) => hit.sort).join())
  store.close()
`

test('publint finds nothing', async () => {
  expect(await output(tool('publint'), ['--strict', archive])).toContain('All good')
})

describe.each([
  ['archive', () => archive],
  ['git', () => gitUrl(sources)],
])('installed from %s', (name, spec) => {
  const app = join(root, name)

  function node(file: string, program: string): Promise<string> {
    writeFileSync(join(app, file), program)
    return output(process.execPath, [file], { cwd: app })
  }

  beforeAll(() => install(app, spec()), 600_000)

  test('the CLI imports and sorts', async () => {
    const sortlite = (...args: string[]): Promise<string> =>
      output(join(app, 'node_modules/.bin/sortlite'), [...args, '--data', 'data'], { cwd: app })
    writeFileSync(join(app, 'shop.csv'), 'name,price\nlamp,20\ncup,4\n')
    await sortlite('import', 'shop', 'shop.csv')
    const { hits } = JSON.parse(await sortlite('search', 'shop', '--sort', 'price'))
    expect(hits.hits).toMatchObject([{ _source: { name: 'cup' } }, { _source: { name: 'lamp' } }])
  })

  test('`import` and `require` work, and give the same classes', async () => {
    expect(await node('a.mjs', `import { open } from 'sortlite'\n${SORT_PRICES}`)).toBe('4,9,20\n')
    expect(await node('a.cjs', `const { open } = require('sortlite')\n${SORT_PRICES}`)).toBe('4,9,20\n')
    const both = `
      import('sortlite').then(({ SortliteError }) => console.log(SortliteError === require('sortlite').SortliteError))
      import('sortlite/elasticsearch').then(({ clientOptions }) =>
        console.log(clientOptions === require('sortlite/elasticsearch').clientOptions))`
    expect(await node('both.cjs', both)).toBe('true\ntrue\n')
  })

  test('the licences of the bundled packages come along', () => {
    expect(readFileSync(join(app, 'node_modules/sortlite/dist/THIRD-PARTY-LICENSES.txt'), 'utf8')).toContain(
      'kysely',
    )
  })

  test.each(['cjs', 'esm'] as const)('it runs from an esbuild bundle in %s format', async (format) => {
    const elsewhere = testFolder()
    const outfile = join(elsewhere, format === 'cjs' ? 'app.cjs' : 'app.mjs')
    const stdin = { contents: `import { open } from 'sortlite'\n${SORT_PRICES}`, resolveDir: app }
    await build({
      stdin,
      outfile,
      format,
      bundle: true,
      minify: true,
      platform: 'node',
      external: ['better-sqlite3'],
    })
    mkdirSync(join(elsewhere, 'node_modules'))
    symlinkSync(join(app, 'node_modules/better-sqlite3'), join(elsewhere, 'node_modules/better-sqlite3'))
    expect(await output(process.execPath, [outfile])).toBe('4,9,20\n')
  })

  async function compile(program: string, ...flags: string[]): Promise<void> {
    const files = ['typed.mts', 'typed.cts']
    for (const file of files) writeFileSync(join(app, file), program)
    await output(tool('tsc'), ['--strict', '--module', 'node16', '--target', 'es2022', ...flags, ...files], {
      cwd: app,
    })
  }

  test('strict TypeScript needs no other types', async () => {
    await compile(`
      import { open } from 'sortlite'
      const store = open()
      store.index({ index: 'shop', document: { price: 4 } })
      const price: number | undefined = store.search<{ price: number }>({ sort: 'price' }).hits.hits[0]?._source?.price
      // @ts-expect-error
      const wrong = () => store.search({ sort: [{ price: { mode: 'mean' } }] })
      console.log(price)
      store.close()`)
    expect(await output(process.execPath, ['typed.cjs'], { cwd: app })).toBe('4\n')
  })

  test('the official client takes `clientOptions`, in its types too', async () => {
    symlinkSync(join(CHECKOUT, 'node_modules/@elastic'), join(app, 'node_modules/@elastic'))
    const program = `
      import { Client } from '@elastic/elasticsearch'
      import { open } from 'sortlite'
      import { clientOptions } from 'sortlite/elasticsearch'
      const store = open()
      new Client(clientOptions(store)).count().then(({ count }) => console.log(count)).finally(() => store.close())`
    await compile(program, '--skipLibCheck')
    expect(await output(process.execPath, ['typed.mjs'], { cwd: app })).toBe('0\n')
  })
})
