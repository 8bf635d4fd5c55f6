// Reads the manual's Markdown, and the examples in the source's comments.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { CHECKOUT } from '../support/programs.js'

export interface Fence {
  /** The file and line, for a failure to point at. */
  readonly place: string
  /** What follows the backticks, such as `ts no-run`. */
  readonly kind: string
  readonly code: string
}

const FENCE = /^ *```(.*)\n([\s\S]*?)^ *```$/gm

/** Relative to the checkout. */
export const PAGES: readonly string[] = [...filesIn('.', '.md'), ...filesIn('docs', '.md')]

export function fencesOf(page: string): Fence[] {
  return fencesIn(page, read(page))
}

export function commentExamples(): Fence[] {
  const sources = filesIn('src', '.ts', true)
  return sources.flatMap((file) => fencesIn(file, read(file).replace(/^ +\* ?/gm, '')))
}

/** The targets of the links that stay inside the repository. */
export function relativeLinksOf(page: string): string[] {
  const text = prose(page).replace(/`[^`\n]*`/g, '')
  const targets = [...text.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target = '']) => target)
  return targets.filter((target) => !/^[a-z]+:/.test(target))
}

/** The names that GitHub gives to a page's headings. */
export function anchorsOf(page: string): string[] {
  return [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
}

function fencesIn(file: string, text: string): Fence[] {
  return [...text.matchAll(FENCE)].map(({ 1: kind = '', 2: code = '', index }) => ({
    place: `${file}:${text.slice(0, index).split('\n').length}`,
    kind,
    code,
  }))
}

function prose(page: string): string {
  return read(page).replace(FENCE, '')
}

function filesIn(folder: string, ending: string, recursive = false): string[] {
  const names = readdirSync(join(CHECKOUT, folder), { encoding: 'utf8', recursive })
  return names.filter((name) => name.endsWith(ending)).map((name) => join(folder, name))
}

function read(file: string): string {
  return readFileSync(join(CHECKOUT, file), 'utf8')
}
