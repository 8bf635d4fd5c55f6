import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT } from '../support/programs.js'
import { anchorsOf, PAGES, relativeLinksOf } from './pages.js'

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  expect(relativeLinksOf(page).filter((link) => !resolves(page, link))).toEqual([])
})

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split('#')
  const target = path ? join(dirname(page), path) : page
  if (!existsSync(join(CHECKOUT, target))) return false
  return anchor === undefined || !target.endsWith('.md') || anchorsOf(target).includes(anchor)
}
