import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT, output, run, testFolder } from '../support/programs.js'
import { commentExamples, fencesOf, PAGES } from './pages.js'

const TSC = join(CHECKOUT, 'node_modules/typescript/bin/tsc')

const CONFIG = {
  compilerOptions: {
    target: 'ES2023',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: true,
    noEmit: true,
    moduleDetection: 'force',
    paths: { sortlite: ['./types/src/index.d.ts'], 'sortlite/*': ['./types/src/*.d.ts'] },
  },
  include: ['*.ts'],
}

/** What an example in a comment takes for granted. It is one line, so that errors keep their line numbers. */
const COMMENT_PRELUDE = [
  "import { Client } from '@elastic/elasticsearch'",
  "import { double, open, openCopy, serve, SortliteError } from 'sortlite'",
  "import { clientOptions } from 'sortlite/elasticsearch'",
  "import { openWorker } from 'sortlite/worker'",
  "import { importFiles } from 'sortlite/files'",
  'type Product = { price: number | number[] }',
].join('; ')

test('the examples of the manual and of the comments fit the published types', async () => {
  const examples = [
    ...PAGES.flatMap(fencesOf),
    ...commentExamples().map((fence) => ({ ...fence, code: `${COMMENT_PRELUDE}; ${fence.code}` })),
  ].filter(({ kind }) => kind === 'ts' || kind === 'ts no-run')

  const project = testFolder()
  const write = (name: string, text: string): void => writeFileSync(join(project, name), text)
  symlinkSync(join(CHECKOUT, 'node_modules'), join(project, 'node_modules'), 'junction')
  write('package.json', '{ "type": "module" }')
  write('tsconfig.json', JSON.stringify(CONFIG))
  write('store.d.ts', "declare const store: import('sortlite').Store")
  for (const { place, code } of examples) write(`${place.replace(/\W/g, '-')}.ts`, code)

  const build = ['-p', join(CHECKOUT, 'tsconfig.build.json'), '--outDir', join(project, 'types')]
  await output(process.execPath, [TSC, ...build])
  expect(await run(process.execPath, [TSC], { cwd: project })).toEqual({ code: 0, stdout: '', stderr: '' })
})
