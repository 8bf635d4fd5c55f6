// Takes writes to their indices: through aliases, creating what is missing, in one transaction per index.

import { illegalArgument, indexNotFound, SortliteError } from '../../common/errors.js'
import { writeMember } from '../../indices/aliases.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import type { Session } from '../../indices/session.js'
import { checkStreamWrite, dataStreamOf, requireDataStream } from '../data-streams/stream-rules.js'
import { autoCreateIndex } from '../indices/create-index.js'
import { indexRefused } from '../targets.js'
import { type Write, type Written, writeDocument } from './document-writer.js'

export type AddressedWrite = Write & {
  /** An index or an alias. */
  readonly index: string
  readonly requireAlias?: boolean
  readonly requireDataStream?: boolean
}

export interface Refused {
  readonly index: string
  readonly error: SortliteError
}

export type WriteOutcome = Written | Refused

interface Destination {
  readonly index: string
  /** The routing of the alias that the write came through. */
  readonly routing?: string | undefined
}

/** How often a write follows an index that other processes keep deleting. */
const ATTEMPTS = 5

/** An outcome for each write, in order. A failure of a whole index is the outcome of each of its writes. */
export function applyWrites(
  session: Session,
  writes: readonly AddressedWrite[],
  attempt = 1,
): WriteOutcome[] {
  session.folder.assertWritable()
  const outcomes = new Array<WriteOutcome>(writes.length)
  for (const [index, group] of groupByIndex(session, writes, outcomes)) {
    const fill = (results: readonly WriteOutcome[]): void => {
      for (const [at, position] of group.positions.entries()) outcomes[position] = results[at] as WriteOutcome
    }
    try {
      fill(writeGroup(session, index, group.writes))
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      const isGone = error.type === 'index_not_found_exception' && attempt < ATTEMPTS
      fill(
        isGone ? applyWrites(session, group.writes, attempt + 1) : group.writes.map(() => ({ index, error })),
      )
    }
  }
  return outcomes
}

/** The index that takes the writes to a name. With `create`, a missing one is created if that is allowed. */
export function findDestination(session: Session, given: string, create: boolean): Destination {
  const name = resolveDateMath(given)
  if (create && !session.folder.find(name)) autoCreateIndex(session, name)
  const found = session.folder.find(name) ?? (create ? 'index' : undefined)
  if (!found) throw indexNotFound(name)
  if (found === 'index') return { index: name }
  const member = writeMember(found)
  if (member) return { index: member.index, routing: member.definition.index_routing }
  throw illegalArgument(
    `no write index is defined for alias [${name}]. The write index may be explicitly disabled using ` +
      'is_write_index=false or the alias points to multiple indices without one being designated as a write index',
  )
}

interface Group {
  readonly writes: AddressedWrite[]
  readonly positions: number[]
}

/** Writes that have nowhere to go get their outcome here. */
function groupByIndex(
  session: Session,
  writes: readonly AddressedWrite[],
  outcomes: WriteOutcome[],
): Map<string, Group> {
  const destinations = new Map<string, Destination>()
  const groups = new Map<string, Group>()
  for (const [position, write] of writes.entries()) {
    try {
      if (write.requireAlias && !Array.isArray(session.folder.find(resolveDateMath(write.index))))
        throw notAnAlias(write.index)
      if (write.requireDataStream) requireDataStream(session.folder, resolveDateMath(write.index))
      const destination =
        destinations.get(write.index) ?? findDestination(session, write.index, createsIndex(write))
      destinations.set(write.index, destination)
      const routed = withAliasRouting(write, destination.routing)
      const group = groups.get(destination.index) ?? { writes: [], positions: [] }
      groups.set(destination.index, group)
      group.writes.push(routed)
      group.positions.push(position)
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      outcomes[position] = { index: write.index, error }
    }
  }
  return groups
}

function writeGroup({ folder }: Session, index: string, writes: readonly Write[]): WriteOutcome[] {
  return folder.file(index).write((writer) => {
    writer.mapping.settings.assertAllows('documents', index)
    const stream = dataStreamOf(folder, index, writer.mapping)
    return writes.map((write) => {
      const written = (stream && checkStreamWrite(stream, write)) ?? writeDocument(writer, write)
      return written instanceof SortliteError ? { index, error: written } : written
    })
  })
}

/** A delete with an external version leaves a mark that later writes must respect, so it too needs an index. */
function createsIndex(write: Write): boolean {
  return write.kind !== 'delete' || write.condition?.version !== undefined
}

function withAliasRouting(write: AddressedWrite, routing: string | undefined): AddressedWrite {
  if (routing === undefined) return write
  if ((write.routing ?? routing) === routing) return { ...write, routing }
  throw illegalArgument(
    `Alias [${write.index}] has index routing associated with it [${routing}], and was provided with ` +
      `routing value [${write.routing}], rejecting operation`,
  )
}

function notAnAlias(name: string): SortliteError {
  return indexRefused(name, `[require_alias] request flag is [true] and [${name}] is not an alias`)
}
