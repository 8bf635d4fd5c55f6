import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { sessionOf } from '../../src/api/perform.js'
import type { JsonObject } from '../../src/common/json.js'
import { stringifyJson } from '../../src/common/json-writer.js'
import { FileSet } from '../../src/files/formats/file-set.js'
import { Notes } from '../../src/files/notes.js'
import { FileSorter } from '../../src/files/sort/file-sorter.js'
import type { SortOptions } from '../../src/files/sort/sort-mapping.js'
import { testFolder } from '../support/programs.js'
import { testStore } from '../support/store.js'
import type { Content } from './importing.js'

/** Sorts files by name. Gives their rows as spelled, the fields that the index got, and the notes. */
export async function sorted(
  contents: Record<string, Content>,
  search: JsonObject,
  options: SortOptions = {},
) {
  const folder = testFolder()
  for (const [name, bytes] of Object.entries(contents)) writeFileSync(join(folder, name), bytes)
  const files = new FileSet({ ...options, files: Object.keys(contents).map((name) => join(folder, name)) })
  const session = sessionOf(testStore())
  const notes = new Notes()
  const sorter = new FileSorter(session, files, search, notes)
  try {
    await files.open(notes)
    await sorter.map(options)
    await sorter.load((reader, record) => stringifyJson(reader.spelled(record)))
    sorter.order(search, Number.POSITIVE_INFINITY)
    return {
      rows: [...sorter.rows.chosen().texts()].flat().map((row) => JSON.parse(row)),
      fields: session.folder.mapping(FileSorter.INDEX).fieldNames('*'),
      notes: notes.told.join('\n'),
      session,
    }
  } finally {
    sorter.close()
    files.close()
  }
}
