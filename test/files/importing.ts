import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { scanHits } from '../../src/actions/search/scan.js'
import { sessionOf } from '../../src/api/perform.js'
import { stringifyJson } from '../../src/common/json-writer.js'
import { runImport } from '../../src/files/import/import-files.js'
import type { ImportRequest, ImportSummary } from '../../src/files/options.js'
import type { Store } from '../../src/index.js'
import { CHECKOUT, testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'

export type Content = string | Buffer

export interface Imported extends Omit<ImportSummary, 'failure' | 'notes'> {
  readonly store: Store
  /** The reason and the notes, without the folder of the files. */
  readonly failure: string | undefined
  readonly notes: string
  readonly ids: string[]
  /** As stored, in order. */
  readonly sources: string[]
  /** The mapping's type of each top-level field. */
  readonly types: Record<string, string | undefined>
}

/** Imports one file named `data`, or several by name, into the index `i`. */
export async function imported(
  content: Content | Record<string, Content>,
  options: Partial<ImportRequest> = {},
  store = testStore(),
): Promise<Imported> {
  const folder = testFolder()
  const contents = typeof content === 'string' || Buffer.isBuffer(content) ? { data: content } : content
  for (const [name, bytes] of Object.entries(contents)) writeFileSync(join(folder, name), bytes)
  const files = Object.keys(contents).map((name) => join(folder, name))
  const summary = await runImport(sessionOf(store), {
    index: 'i',
    files,
    stdin: Readable.from([]),
    ...options,
  })

  const hits = summary.mapping ? [...scanHits(sessionOf(store), { index: 'i', sort: '_doc' })] : []
  const properties = summary.mapping ? store.indices.getMapping({ index: 'i' }).i?.mappings.properties : {}
  const short = (text: string): string => text.replaceAll(join(folder, '/'), '')
  return {
    ...summary,
    store,
    failure: summary.failure && short(summary.failure.reason),
    notes: short(summary.notes.join('\n')),
    ids: hits.map((hit) => String(hit._id)),
    sources: hits.map((hit) => stringifyJson(hit._source ?? null)),
    types: Object.fromEntries(Object.entries(properties ?? {}).map(([name, { type }]) => [name, type])),
  }
}

export function sortValues({ store }: Imported, field: string): unknown[] {
  return store.search({ index: 'i', sort: field, size: 100 }).hits.hits.map((hit) => hit.sort?.[0])
}

/** A table with a column `v` of these cells. */
export function column(cells: readonly string[], delimiter = ','): string {
  return [`k${delimiter}v`, ...cells.map((cell) => `x${delimiter}"${cell}"`)].join('\n')
}

export function lines(...values: readonly unknown[]): string {
  return values.map((value) => `${typeof value === 'string' ? value : JSON.stringify(value)}\n`).join('')
}

/** The cells of the column `v`, as the file spells them, in the order of a search. */
export async function inOrder(
  cells: readonly string[],
  options: Partial<ImportRequest> = {},
): Promise<string[]> {
  const { store, failure } = await imported(column(cells), options)
  if (failure) throw new Error(failure)
  const { hits } = store.search({ index: 'i', sort: 'v', size: 1000, seq_no_primary_term: true }).hits
  return hits.map((hit) => cells[hit._seq_no ?? -1] ?? '')
}

export const fixture = (path: string): Buffer => readFileSync(join(CHECKOUT, 'test/fixtures', path))
