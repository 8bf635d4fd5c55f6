import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT } from './support/programs.js'

const SOURCE = join(CHECKOUT, 'src')
const page = readFileSync(join(CHECKOUT, 'docs/architecture.md'), 'utf8')
const table = page.slice(page.indexOf('## Folders'), page.indexOf('## Plans'))
const layers = Array.from(table.matchAll(/^\| `(\w+)` \|/gm), ([, folder]) => folder)

test('the table of folders names every folder', () => {
  const folders = readdirSync(SOURCE, { withFileTypes: true }).filter((entry) => entry.isDirectory())
  expect(layers.toSorted()).toEqual(folders.map(({ name }) => name).sort())
})

test('imports point down that table', () => {
  // The package's entry points lie just below the CLI, which uses them like anyone else.
  const layerOf = (path: string) => (path.includes(sep) ? layers.indexOf(path.split(sep)[0]) : 0.5)
  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.ts'),
  )
  const upwards = files.flatMap((file) =>
    Array.from(readFileSync(join(SOURCE, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g))
      .map(([, path]) => join(dirname(file), path))
      .filter((target) => !target.startsWith('..') && layerOf(target) < layerOf(file))
      .map((target) => `${file} imports ${target}`),
  )
  expect(upwards).toEqual([])
})
