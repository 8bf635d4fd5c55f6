import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT } from './support/programs.js'

const SOURCE = join(CHECKOUT, 'src')
const page = readFileSync(join(CHECKOUT, 'docs/architecture.md'), 'utf8')
const table = page.slice(page.indexOf('## Folders')).split('\n## ')[0]
const layers = Array.from(table.matchAll(/^\| `([\w/]+)` \|/gm), ([, folder]) => folder.replace('/', sep))

const foldersIn = (path: string) =>
  readdirSync(path, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []))
const topFolders = [...new Set(layers.map((layer) => layer.split(sep)[0]))]

test('the table of folders names every folder', () => {
  expect(topFolders.toSorted()).toEqual(foldersIn(SOURCE).sort())
})

test('imports point down that table', () => {
  // The package's entry points lie just below the CLI, which uses them like anyone else.
  const layerOf = (path: string) => {
    if (!path.includes(sep)) return 0.5
    const holders = layers.filter((layer) => path.startsWith(layer + sep))
    expect(holders, `the table has no row for ${path}`).not.toEqual([])
    return layers.indexOf(holders.sort((a, b) => b.length - a.length)[0])
  }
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

test('the tests mirror the source, beside the suites that cross it', () => {
  const crossing = 'bench cases demo docs faults fixtures limits package property support'.split(' ')
  expect(foldersIn(join(CHECKOUT, 'test')).sort()).toEqual([...topFolders, ...crossing].sort())
})
