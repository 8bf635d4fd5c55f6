import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'esbuild'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { CHECKOUT, output, testFolder } from '../support/programs.js'
import { compileWithEstypes } from './estypes.js'
import { FIRST_EXPORTS } from './first-release.js'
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

/** The file is not UTF-8, so that reading it needs one of the packages that are loaded late. */
const IMPORT_ON_WORKER = `
  import { writeFileSync } from 'node:fs'
  import { importFiles } from 'sortlite/files'
  import { openWorker } from 'sortlite/worker'
  writeFileSync('latin.csv', 'name,price\\nlamp,20\\ncafé,4\\n', 'latin1')
  openWorker().then(async (store) => {
    await importFiles(store, { index: 'shop', files: ['latin.csv'], encoding: 'windows-1252' })
    console.log((await store.search({ sort: 'price' })).hits.hits.map((hit) => hit._source.name).join())
    await store.close()
  })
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

  describe.each(['cjs', 'esm'] as const)('an esbuild bundle in %s format', (format) => {
    /** Runs in a folder that has no package but better-sqlite3, and from another working directory. */
    async function runBundled(contents: string): Promise<string> {
      const elsewhere = testFolder()
      const outfile = join(elsewhere, format === 'cjs' ? 'app.cjs' : 'app.mjs')
      const stdin = { contents, resolveDir: app }
      const options = { bundle: true, minify: true, platform: 'node' as const, external: ['better-sqlite3'] }
      expect((await build({ stdin, outfile, format, ...options })).warnings).toEqual([])
      mkdirSync(join(elsewhere, 'node_modules'))
      symlinkSync(join(app, 'node_modules/better-sqlite3'), join(elsewhere, 'node_modules/better-sqlite3'))
      return output(process.execPath, [outfile], { cwd: testFolder() })
    }

    test('sorts', async () => {
      expect(await runBundled(`import { open } from 'sortlite'\n${SORT_PRICES}`)).toBe('4,9,20\n')
    })

    test('imports a file through a worker', async () => {
      expect(await runBundled(IMPORT_ON_WORKER)).toBe('café,lamp\n')
    })
  })

  test('a worker imports a file', async () => {
    expect(await node('worker.mjs', IMPORT_ON_WORKER)).toBe('café,lamp\n')
  })

  test('only the declarations that an entry point leads to are shipped', () => {
    const types = readdirSync(join(app, 'node_modules/sortlite/dist/cjs/types/src'), {
      recursive: true,
      encoding: 'utf8',
    })
    expect(types).toContain(join('api', 'store.d.ts'))
    expect(types.filter((name) => /^(actions|cli|dsl|engine|indices|painless|schema)\b/.test(name))).toEqual(
      [],
    )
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
      export { importFiles } from 'sortlite/files'
      export { openWorker } from 'sortlite/worker'
      const store = open()
      store.index({ index: 'shop', document: { price: 4 } })
      const price: number | undefined = store.search<{ price: number }>({ sort: 'price' }).hits.hits[0]?._source?.price
      // @ts-expect-error
      const wrong = () => store.search({ sort: [{ price: { mode: 'mean' } }] })
      console.log(price)
      store.close()`)
    expect(await output(process.execPath, ['typed.cjs'], { cwd: app })).toBe('4\n')
  })

  test('every export of the first release is still there', async () => {
    await expect(compile(`export type { ${FIRST_EXPORTS} } from 'sortlite'`)).resolves.toBeUndefined()
  })

  test('a program that reads the types of the first release compiles', async () => {
    const program = readFileSync(join(CHECKOUT, 'test/package/programs/first-release.mts'), 'utf8')
    await expect(compile(program)).resolves.toBeUndefined()
  })

  test('the official client takes `clientOptions`, and its `estypes` fit our requests', async () => {
    symlinkSync(join(CHECKOUT, 'node_modules/@elastic'), join(app, 'node_modules/@elastic'))
    const program = `
      import { Client } from '@elastic/elasticsearch'
      import { open } from 'sortlite'
      import { clientOptions } from 'sortlite/elasticsearch'
      const store = open()
      new Client(clientOptions(store)).count().then(({ count }) => console.log(count)).finally(() => store.close())`
    await compile(program, '--skipLibCheck')
    expect(await output(process.execPath, ['typed.mjs'], { cwd: app })).toBe('0\n')
    expect(await compileWithEstypes(app)).toBe('')
  })
})
