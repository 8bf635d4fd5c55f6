import type { Write } from '../../actions/documents/document-writer.js'
import { readSource } from '../../actions/documents/source.js'
import { createIndex } from '../../actions/indices/create-index.js'
import { entriesOf, type JsonObject, setMember } from '../../common/json.js'
import { forEachInOrder } from '../../engine/plan/full-order.js'
import type { IndexFile } from '../../engine/storage/index-file.js'
import type { Session } from '../../indices/session.js'
import { parseSearch } from '../../search/pipeline/parse-search.js'
import { resolveSearch } from '../../search/resolve/index-search.js'
import { liveShards } from '../../search/resolve/shard.js'
import { startTask } from '../../search/resolve/task.js'
import { pageRequest } from '../../search/run/find.js'
import { withColumnNames } from '../field-names.js'
import type { FileSet } from '../formats/file-set.js'
import { type FileRecord, type Operation, placeOf, type RecordReader } from '../formats/record-reader.js'
import { Loader } from '../import/loader.js'
import { CENTRE } from '../inference/choose-mapping.js'
import type { Survey } from '../inference/survey.js'
import type { Notes } from '../notes.js'
import type { PointFields } from '../options.js'
import { validPoint } from '../points.js'
import { badRow, orRefusal, rowError } from '../problems.js'
import { NeededFields } from './needed-fields.js'
import { RowStore } from './row-store.js'
import { mapForSort, type SortOptions } from './sort-mapping.js'

/** The text to keep for a record, and to give back in its place in the order. */
export type RowText = (reader: RecordReader, record: FileRecord) => string

/**
 * Sorts the records of files with the search engine. The index gets only the fields that the search needs, and
 * the rows' text waits beside it. Call `map`, `load` and `order` in turn.
 */
export class FileSorter {
  static readonly INDEX = 'rows'
  readonly rows = new RowStore()
  readonly needed: NeededFields
  private readonly session: Session
  private readonly files: FileSet
  private readonly notes: Notes
  private points: readonly PointFields[] = []

  /** `session` is that of an empty throw-away store. `draft` names the same fields as the final search will. */
  constructor(session: Session, files: FileSet, draft: JsonObject, notes: Notes) {
    this.session = session
    this.files = files
    this.needed = new NeededFields(draft)
    this.notes = notes
  }

  /** Reads the files a first time, and creates the index. */
  async map(options: SortOptions): Promise<ReadonlyMap<RecordReader, Survey>> {
    const { session, files } = this
    createIndex.run(session, { index: FileSorter.INDEX })
    const empty = session.folder.mapping(FileSorter.INDEX)
    const named = withColumnNames(options, files.columnNames)
    const { mapping, surveys, points } = await mapForSort(empty, files, this.needed, named, this.notes)
    this.file.write((writer) => writer.updateMapping(mapping))
    this.points = points
    return surveys
  }

  /** Reads the files again. Each record becomes one document, so that its sequence number is its row's number. */
  async load(rowText: RowText): Promise<void> {
    const { files, rows } = this
    const toWrite = this.writeMaker()
    const loader = new Loader({
      file: () => this.file,
      inputBytes: files.totalBytes,
      mayGrow: () => true,
      onNewField: async () => {},
    })
    try {
      for await (const [reader, records] of files.batches('storing')) {
        const keep = (record: FileRecord): void => rows.add(rowText(reader, record))
        for (const record of records) {
          const error = orRefusal(keep, record)
          if (error) throw badRow(placeOf(reader, record), error)
        }
        await loader.add({
          rows: records,
          toWrite: (record) => toWrite(reader.operation(record), reader.table !== undefined),
          carriesOn: false,
          account({ refusals: [refusal] }) {
            if (refusal) throw badRow(placeOf(reader, refusal.row), refusal.error)
          },
        })
      }
    } finally {
      // The value indexes are never built, since one sort cannot repay them.
      await loader.close()
    }
    this.notes.flush()
  }

  /** Chooses in `rows` the first `size` that the search finds, in its order. */
  order(search: JsonObject, size: number): void {
    const { session } = this
    const request = parseSearch({ ...search, index: FileSorter.INDEX, size: 0 }, session)
    const shards = liveShards(session.folder, request)
    const task = startTask(session, request, shards)
    for (const shard of shards) {
      shard.read((reader) => {
        const page = pageRequest(resolveSearch(task, request, shard, reader), undefined, size)
        forEachInOrder(reader, page, (row) => this.rows.choose(row))
      })
    }
  }

  close(): void {
    this.rows.close()
  }

  private get file(): IndexFile {
    return this.session.folder.file(FileSorter.INDEX)
  }

  /** `isSelected` says that the reader has already left out the fields that are not needed. */
  private writeMaker(): (operation: Operation, isSelected: boolean) => Write {
    const { needed, points, notes } = this
    const keepsIds = needed.names('_id')
    const selected = (source: JsonObject): JsonObject => {
      const json: JsonObject = {}
      for (const [key, value] of entriesOf(source))
        if (needed.needs(key) || key === CENTRE) setMember(json, key, value)
      return json
    }
    return ({ action, id, source }, isSelected) => {
      if (action === 'update' || action === 'delete')
        throw rowError(`a bulk [${action}] has no place in an order`)
      if (keepsIds && id === undefined) throw rowError('has no value, and the search names it', '_id')
      const json = isSelected ? source : selected(source)
      for (const point of points) {
        const found = validPoint(source, point)
        if (found) setMember(json, point.field, found)
        else notes.add(`rows without a valid [${point.lat}] and [${point.lon}] count as farthest`)
      }
      const document = needed.readsSource ? readSource(json) : { json, text: '{}' }
      return { kind: 'create', id: keepsIds ? id : undefined, document: () => document }
    }
  }
}
