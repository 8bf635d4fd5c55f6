// Runs each page's examples from top to bottom, on one throw-away store.
//
//   console          requests, which must succeed unless the answer is shown
//   console-result   part of the answer to the request before it; arrays are shown whole
//   ts               a program, or a fragment that uses `store`
//   ts no-run        left to types.test.ts
import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { parseConsole } from '../../src/cli/console-notation.js'
import { parseJson } from '../../src/common/json-parser.js'
import { readObject } from '../../src/common/read.js'
import type { Store } from '../../src/index.js'
import { dispatch, requestTo } from '../../src/server/rest/dispatch.js'
import { CHECKOUT, testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import { type Fence, fencesOf, PAGES } from './pages.js'

const hasExamples = (page: string): boolean =>
  fencesOf(page).some(({ kind }) => ['console', 'console-result', 'ts'].includes(kind))

test.each(PAGES.filter(hasExamples))('the examples of %s run', async (page) => {
  const store = testStore()
  const project = enterProject(store)
  const fences = fencesOf(page)
  for (const [position, fence] of fences.entries()) {
    const next = fences[position + 1]
    if (fence.kind === 'console') replay(store, fence, next?.kind === 'console-result' ? next : undefined)
    if (fence.kind === 'console-result') expect(fences[position - 1]?.kind, fence.place).toBe('console')
    if (fence.kind === 'ts') await runProgram(join(project, `example-${position}.mts`), fence)
  }
})

function replay(store: Store, { place, code }: Fence, shown: Fence | undefined): void {
  const { requests, skipped } = parseConsole(code)
  expect(skipped, place).toEqual([])
  expect(requests, place).not.toEqual([])
  for (const request of requests) {
    const { status, body } = dispatch(store, requestTo(request.method, request.url, request.body))
    const context = `${place}: ${request.method} ${request.url} gave ${body}`
    if (shown && request === requests.at(-1)) {
      const expected = parseJson(shown.code)
      expect(parseJson(body), context).toMatchObject(
        Array.isArray(expected) ? expected : readObject(expected, shown.place),
      )
    } else {
      expect(status, context).toBeLessThan(300)
      expect(body, context).not.toMatch(/"errors" ?: ?true|"failed" ?: ?[1-9]/)
    }
  }
}

/** Until the test ends, programs run in a folder of their own, print nothing, and see `store`. */
function enterProject(store: Store): string {
  const folder = testFolder()
  symlinkSync(join(CHECKOUT, 'node_modules'), join(folder, 'node_modules'), 'junction')
  process.chdir(folder)
  vi.stubGlobal('store', store)
  vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => {
    process.chdir(CHECKOUT)
    vi.unstubAllGlobals()
    vi.restoreAllMocks()
  })
  return folder
}

async function runProgram(file: string, { place, code }: Fence): Promise<void> {
  const fromSource = (_: string, entry = 'index'): string =>
    `from ${JSON.stringify(join(CHECKOUT, 'src', `${entry}.ts`))}`
  writeFileSync(file, code.replace(/from 'sortlite(?:\/(\w+))?'/g, fromSource))
  await import(file).catch((cause: unknown) => {
    throw new Error(`the example at ${place} failed`, { cause })
  })
}
