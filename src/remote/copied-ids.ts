import Database from 'better-sqlite3'
import { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { readString } from '../common/read.js'

/**
 * The ids that a copy has met. Documents from several indices, or with different routings, may share an id,
 * and the copy has room for only one of them. The ids are kept in a temporary file, so memory stays bounded.
 */
export class CopiedIds {
  // An empty name makes a private database that SQLite deletes when it closes.
  readonly #database = new Database('').exec(
    'pragma journal_mode = off; create table ids (id text primary key, origin text) without rowid; begin',
  )
  readonly #insert = this.#database.prepare<[string, string]>('insert or ignore into ids values (?, ?)')
  readonly #originOf = this.#database.prepare<[string], string>('select origin from ids where id = ?').pluck()

  /** Notes the hit's id. If an earlier hit had it, returns the error that says so. */
  add({ _id, _index, _routing }: JsonObject): SortliteError | undefined {
    const id = readString(_id, '_id')
    const origin = `[${_index}]${_routing === undefined ? '' : ` with routing [${_routing}]`}`
    if (this.#insert.run(id, origin).changes > 0) return undefined
    const reason = `the document from ${origin} is left out, because one from ${this.#originOf.get(id)} has the same id`
    return new SortliteError('id_collision_exception', reason, { status: 409 })
  }

  close(): void {
    this.#database.close()
  }
}
