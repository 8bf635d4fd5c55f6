import { findDestination } from '../../actions/documents/batch.js'
import { createIndex } from '../../actions/indices/create-index.js'
import { deleteIndex } from '../../actions/indices/indices.js'
import { readObject } from '../../common/read.js'
import type { IndexFile } from '../../engine/storage/index-file.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import { attempt } from '../../indices/folder.js'
import type { Session } from '../../indices/session.js'
import { Mapping } from '../../schema/mapping/mapping.js'
import type { ImportRequest } from '../options.js'

/** The index that an import writes to. */
export class ImportTarget {
  readonly name: string
  /** That of the alias that the import goes through. */
  readonly routing: string | undefined
  /** Whole-number fields that an earlier import may have inferred, so that nobody asked to have fractions cut. */
  readonly wholeFields = new Set<string>()
  private readonly session: Session
  private readonly isNew: boolean

  constructor(session: Session, options: ImportRequest, note: (message: string) => void) {
    const { mapping: body = {} } = options
    const index = resolveDateMath(options.index)
    this.session = session
    this.isNew = !session.folder.find(index)
    if (this.isNew) createIndex.run(session, { ...body, index })
    const destination = findDestination(session, index, false)
    this.name = destination.index
    this.routing = destination.routing
    if (this.isNew) return

    const { mappings = {}, ...others } = body
    for (const part of Object.keys(others))
      note(`[${this.name}] exists, so [${part}] of --mapping was not applied`)
    const mapping = this.changeMapping((current) => current.merge(readObject(mappings, 'mappings')))
    const named = attempt(() => Mapping.restore(mappings, mapping.settings))
    for (const name of options.dynamic ? [] : mapping.fieldNames('*')) {
      const isChosen = named?.field(name) || options.types?.has(name)
      if (!isChosen && mapping.field(name)?.kind.endsWith('long')) this.wholeFields.add(name)
    }
  }

  get file(): IndexFile {
    return this.session.folder.file(this.name)
  }

  get mapping(): Mapping {
    return this.session.folder.mapping(this.name)
  }

  changeMapping(change: (mapping: Mapping) => Mapping): Mapping {
    return this.file.write((writer) => {
      writer.updateMapping(change(writer.mapping))
      return writer.mapping
    })
  }

  /** After a failure: an index that was made for nothing would hold the next try to its mapping. */
  discardIfUnused(): void {
    if (this.isNew && this.file.read((reader) => reader.docCount === 0))
      deleteIndex.run(this.session, { index: this.name })
  }
}
