import type { Storage } from '../../common/values.js'

/** The level of root documents. Each nested path has a level of its own, from 1. */
export const ROOT = 0

/** Where the values of one field, at one level, are kept. It is allotted when the first one is written. */
export interface Column {
  readonly id: number
  readonly field: string
  readonly level: number
  readonly storage: Storage
  /** A `text` field: its tokens are in `postings`, and its one value is the number of them. */
  readonly tokenized: boolean
  /** The generated name of the SQL column that holds each row's lowest value. Absent once the table is full. */
  readonly inline: string | undefined
  /** Whether any value has ever gone to the table of extras. Until one does, no query looks there. */
  readonly spills: boolean
  /** No earlier document has a value here. */
  readonly firstDoc: number
}

/** Each row written binds every inline column and updates its index, so wide rows would slow all writes. */
export const INLINE_COLUMNS = 100

function metadata(field: string, inline: string, storage: Storage): [string, Column] {
  return [
    field,
    { id: -1, field, level: ROOT, storage, tokenized: false, inline, spills: false, firstDoc: 0 },
  ]
}

const METADATA = new Map([
  metadata('_id', 'id', 'text'),
  metadata('_version', 'version', 'integer'),
  metadata('_seq_no', 'seq_no', 'integer'),
])

export const isMetadata = (column: Column): boolean => column.id < 0

export type Table = 'roots' | 'children'

/** How many columns each table has before the inline ones. */
const FIXED_COLUMNS: Record<Table, number> = { roots: 5, children: 4 }

export const tableOf = (level: number): Table => (level === ROOT ? 'roots' : 'children')

/** The type of a column's own values: a `text` field's is its length. */
export const storageOf = (column: Column): Storage => (column.tokenized ? 'integer' : column.storage)

export function extrasOf(column: Column): 'extra_texts' | 'extra_integers' {
  return storageOf(column) === 'text' ? 'extra_texts' : 'extra_integers'
}

/** Which fields and nested paths an index file has room for. */
export class Layout {
  readonly columns: readonly Column[]
  /** The nested path of each level; the root's is ''. */
  readonly paths: readonly string[]
  /** How many columns each table has, inline ones included. */
  readonly widths = { ...FIXED_COLUMNS }
  private readonly byLevel: Map<string, Column>[]
  private readonly places: number[] = []

  constructor(columns: readonly Column[], paths: readonly string[]) {
    this.columns = columns
    this.paths = paths
    this.byLevel = paths.map((_, level) => new Map(level === ROOT ? METADATA : []))
    for (const column of columns) {
      this.byLevel[column.level]?.set(column.field, column)
      this.places.push(column.inline ? this.widths[tableOf(column.level)]++ : -1)
    }
  }

  /** `undefined` until an object has been written at the path. */
  level(path: string): number | undefined {
    const level = this.paths.indexOf(path)
    return level < 0 ? undefined : level
  }

  /** `undefined` until a value has been written there. */
  column(field: string, level: number): Column | undefined {
    return this.byLevel[level]?.get(field)
  }

  /** A table's inline columns, in the order in which they were added. */
  inlineColumns(table: Table): Column[] {
    return this.columns.filter((column) => column.inline && tableOf(column.level) === table)
  }

  /** Where an inline column stands in a whole row of its table, from 0. */
  placeOf(column: Column): number {
    return this.places[column.id - 1] as number
  }

  withPath(path: string): Layout {
    return new Layout(this.columns, [...this.paths, path])
  }

  /** Adds a column or replaces the one with its id. Ids count from 1. */
  withColumn(column: Column): Layout {
    return new Layout(this.columns.toSpliced(column.id - 1, 1, column), this.paths)
  }
}
