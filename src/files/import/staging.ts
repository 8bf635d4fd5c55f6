// Where an import writes. Usually that is the index itself; a dry run and a replacement leave it alone meanwhile.
import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { findDestination } from '../../actions/documents/batch.js'
import { combineLayers, templateLayers } from '../../actions/templates/template-layers.js'
import { open } from '../../api/open.js'
import { sessionOf } from '../../api/perform.js'
import { illegalArgument } from '../../common/errors.js'
import { readObject } from '../../common/read.js'
import { CATALOG_FILE } from '../../indices/catalog.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import { attempt } from '../../indices/folder.js'
import type { Session } from '../../indices/session.js'
import type { Note } from '../notes.js'
import type { ImportRequest } from '../options.js'

export interface Staging {
  readonly session: Session
  /** The request, aimed at where the documents go for now. */
  readonly request: ImportRequest
  /** Whether what was stored before a failure stays in the index. */
  readonly keepsPartialWork: boolean
  /** Makes the result take effect. */
  commit(): void
  /** Removes what was needed only meanwhile. */
  close(): void
}

/** The index that a name stands for when it is written to, if it exists. */
export function existingIndex(session: Session, written: string): string | undefined {
  const name = resolveDateMath(written)
  return session.folder.find(name) && findDestination(session, name, false).index
}

export function stage(session: Session, request: ImportRequest, note: Note): Staging {
  const existing = existingIndex(session, request.index)
  if (request.dryRun) return stageDryRun(session, request, existing)
  if (request.replace && existing !== undefined) return stageReplacement(session, request, existing, note)
  return { session, request, keepsPartialWork: true, commit() {}, close() {} }
}

/** A throw-away store with the same templates and a copy of the index, so that every row fares as it would. */
function stageDryRun({ folder }: Session, request: ImportRequest, existing: string | undefined): Staging {
  const scratch = open(undefined, { nativeBinding: folder.options.nativeBinding })
  try {
    folder.catalog.copyTo(join(scratch.dir, CATALOG_FILE))
    if (existing !== undefined && !request.replace) {
      const [file = ''] = folder.directory.filesOf(existing)
      folder.file(existing).copyTo(join(scratch.dir, file))
    }
  } catch (error) {
    scratch.close()
    throw error
  }
  const index = request.replace ? (existing ?? request.index) : request.index
  return {
    session: sessionOf(scratch),
    request: { ...request, index },
    keepsPartialWork: true,
    commit() {},
    close: scratch.close,
  }
}

/** A hidden draft, which takes the place of the index in one step once it is complete. */
function stageReplacement(session: Session, request: ImportRequest, index: string, note: Note): Staging {
  const { folder } = session
  const { mappings = {}, settings = {}, aliases, ...others } = request.mapping ?? {}
  const [unknown] = Object.keys(others)
  if (unknown !== undefined) throw illegalArgument(`unknown key [${unknown}] for create index`)
  if (aliases) note(`[${index}] keeps its aliases, so [aliases] of --mapping was not applied`)
  folder.mapping(index).settings.assertAllows('documents', index)

  const own = { mappings: readObject(mappings, 'mappings'), settings: readObject(settings, 'settings') }
  const mapping = combineLayers([...templateLayers(folder, index), own])
  const hidden = mapping.settings.get('hidden') ?? null
  const draft = `.import-draft-${randomBytes(6).toString('hex')}`
  folder.exclusively(() =>
    folder.create(draft, mapping.withSettings(mapping.settings.merge({ hidden: true })), new Map()),
  )
  return {
    session,
    request: { ...request, index: draft, mapping: { mappings } },
    keepsPartialWork: false,
    commit() {
      folder.file(draft).write((writer) => {
        writer.updateMapping(writer.mapping.withSettings(writer.mapping.settings.merge({ hidden })))
      })
      folder.exclusively(() => folder.replace(index, draft))
    },
    close() {
      if (folder.find(draft)) attempt(() => folder.exclusively(() => folder.delete([draft])))
    },
  }
}
