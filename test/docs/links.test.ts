import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT } from '../support/programs.js'
import { anchorsOf, PAGES, relativeLinksOf } from './pages.js'

/** What the packed package holds: the manifest's `files`, and those that npm always adds. */
const PACKED = [
  ...JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8')).files,
  'README.md',
  'LICENSE',
  'package.json',
]

test.each(PAGES)('the links of %s lead somewhere in the packed package', (page) => {
  expect(relativeLinksOf(page).filter((link) => !resolves(page, link))).toEqual([])
})

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split('#')
  const target = path ? join(dirname(page), path) : page
  if (!PACKED.includes(target.split(sep)[0]) || !existsSync(join(CHECKOUT, target))) return false
  return anchor === undefined || !target.endsWith('.md') || anchorsOf(target).includes(anchor)
}
