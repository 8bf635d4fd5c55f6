import type { Value } from '../../../common/values.js'
import type { IndexReader } from '../index-reader.js'
import { ROOT } from '../layout.js'
import { Deletions } from './deletions.js'
import { layOut, type PackedColumn } from './pack.js'
import type { DocRange } from './ranges.js'
import { readStoredColumn, readStoredDocs, storedColumns, storedRanges } from './stored-blocks.js'
import { readDocs, readRowValues } from './table-values.js'

/** Where the stored blocks and the deletions differ from the tables. */
export function* checkBlocks(reader: IndexReader): Generator<string> {
  if (reader.definition.format === 1) return
  const deletions = new Deletions()
  deletions.catchUp(reader.connection, reader.state.nextSeqNo)
  for (const range of storedRanges(reader)) yield* checkBlock(reader, range, deletions)
}

function* checkBlock(
  { connection, layout }: IndexReader,
  range: DocRange,
  deletions: Deletions,
): Generator<string> {
  const name = `the packed block at document number ${range.start}`
  const levels = readDocs(connection, range)
  const rowsByLevel = layout.paths.map((_, level) => {
    const stored = readStoredDocs(connection, range, level)
    return new Map(
      Array.from(stored?.codes ?? [], (code, row) => [Number(stored?.dictionary.value(code)), row]),
    )
  })
  const liveRoots = [...(rowsByLevel[ROOT]?.keys() ?? [])].filter((doc) => !deletions.has(doc))
  const isWhole = levels.every((docs, level) => docs?.every((doc) => rowsByLevel[level]?.has(doc)) ?? true)
  if (!isWhole || liveRoots.join() !== levels[ROOT]?.join()) return yield `${name} has the wrong documents`

  for (const column of storedColumns(layout)) {
    const stored = readStoredColumn(connection, range, column)
    const docs = levels[column.level]
    if (stored === 'not packed' || !docs) continue
    const { values, rows } = readRowValues(connection, column, docs)
    const expected = layOut(values, rows, docs.length)
    const agrees = docs.every((doc, row) => {
      const found = stored === 'empty' ? [] : valuesAt(stored, rowsByLevel[column.level]?.get(doc) ?? 0)
      const wanted = valuesAt(expected, row)
      return found.length === wanted.length && found.every((value, at) => Object.is(value, wanted[at]))
    })
    if (!agrees) yield `${name} differs from the table in [${column.field}]`
  }
}

function valuesAt({ codes, starts, dictionary }: PackedColumn, row: number): Value[] {
  const own = starts ? [...codes.subarray(starts[row], starts[row + 1])] : [codes[row] ?? 0]
  return own.flatMap((code) => (code > 0 && code <= dictionary.size ? [dictionary.value(code)] : []))
}
