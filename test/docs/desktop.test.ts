import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transform } from 'esbuild'
import { expect, test } from 'vitest'
import { CHECKOUT, output, testFolder } from '../support/programs.js'
import { fencesOf } from './pages.js'

test('the app of docs/desktop.md prints what the page shows, and then ends', async () => {
  const [app, shown] = fencesOf('docs/desktop.md')
  const project = testFolder()
  mkdirSync(join(project, 'node_modules'))
  symlinkSync(CHECKOUT, join(project, 'node_modules/sortlite'), 'junction')
  writeFileSync(join(project, 'app.mjs'), (await transform(app.code, { loader: 'ts' })).code)
  expect(await output(process.execPath, ['app.mjs'], { cwd: project })).toBe(shown.code)
})
