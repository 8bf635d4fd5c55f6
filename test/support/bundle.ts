import { mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { buildSync } from 'esbuild'
import { afterAll } from 'vitest'
import { CHECKOUT } from './programs.js'

/** A program of the tests as one file that Node can run. Call it at the top of a test file. */
export function bundle(entry: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'sortlite-program-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  symlinkSync(join(CHECKOUT, 'node_modules'), join(folder, 'node_modules'), 'junction')
  const outfile = join(folder, `${basename(entry, '.ts')}.cjs`)
  buildSync({
    entryPoints: [join(CHECKOUT, entry)],
    outfile,
    bundle: true,
    logOverride: { 'empty-import-meta': 'silent' },
    platform: 'node',
    external: ['better-sqlite3', 'iconv-lite'],
  })
  return outfile
}
