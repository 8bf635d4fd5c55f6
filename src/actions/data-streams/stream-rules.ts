// A data stream is one append-only index here, which has the stream's own name. An index is a data stream if its
// mapping requires a time stamp and its index template says `data_stream`.
import { illegalArgument, type SortliteError } from '../../common/errors.js'
import { attempt, type Folder } from '../../indices/folder.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { Write } from '../documents/document-writer.js'
import { indexRefused } from '../targets.js'
import { bestTemplate, findIndexTemplate } from '../templates/template-layers.js'

export interface DataStream {
  readonly name: string
  /** The name of its index template. */
  readonly template: string
  readonly allowsRouting: boolean
}

/** `undefined` if the index is an ordinary one. */
export function dataStreamOf(folder: Folder, index: string, mapping: Mapping): DataStream | undefined {
  if (!mapping.requiresTimestamp) return undefined
  const best = bestTemplate(folder.catalog.entries('index_template'), index)
  const options = best?.[1].data_stream
  return options && { name: index, template: best[0], allowsRouting: options.allow_custom_routing }
}

/** The data streams among `indices`. One whose file cannot be read is left out. */
export function dataStreams(folder: Folder, indices = folder.indexNames()): DataStream[] {
  return indices
    .filter((index) => findIndexTemplate(folder, index)?.data_stream)
    .flatMap((index) => attempt(() => dataStreamOf(folder, index, folder.mapping(index))) ?? [])
}

/**
 * Why a data stream refuses a write, if it does. A write with `if_seq_no` passes: that is how the calls by query
 * change a document, and how a client does it on one of Elasticsearch's backing indices.
 */
export function checkStreamWrite(stream: DataStream, write: Write): SortliteError | undefined {
  if (write.kind !== 'create' && write.condition?.ifSeqNo === undefined) {
    return illegalArgument('only write ops with an op_type of create are allowed in data streams')
  }
  if (write.routing === undefined || stream.allowsRouting) return undefined
  return illegalArgument(
    `index request targeting data stream [${stream.name}] specifies a custom routing but the ` +
      "[allow_custom_routing] setting was not enabled in the data stream's template.",
  )
}

/** The check of `require_data_stream`: the name is a data stream, or its first write will make it one. */
export function requireDataStream(folder: Folder, name: string): void {
  const found = folder.find(name)
  if (found === undefined) {
    if (findIndexTemplate(folder, name)?.data_stream) return
    throw indexRefused(
      name,
      'the index creation request requires a data stream, but no matching index template with data stream template was found for it',
    )
  }
  const indices = found === 'index' ? [name] : found.map(({ index }) => index)
  if (dataStreams(folder, indices).length === indices.length) return
  throw indexRefused(name, `[require_data_stream] request flag is [true] and [${name}] is not a data stream`)
}
