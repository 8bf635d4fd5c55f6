import { isObject, type Json, type JsonObject } from '../../common/json.js'
import { matchesPattern } from '../../common/wildcards.js'
import { isContainer, type ListedField } from '../field-list.js'
import { type FlatHit, flattenHit, valueAt } from './flat-hit.js'
import { dateText, type KeyColumn, keyColumns } from './key-columns.js'

export interface OutputColumn {
  readonly title: string
  /** The field that the column shows, if the title is not its name. */
  readonly field?: string
  /** `undefined` for missing. */
  value(hit: FlatHit): Json | undefined
}

export interface OutputOptions {
  readonly sort?: Json | undefined
  /** Names and wildcards. Default: `_id` and all of the source. */
  readonly chosen?: readonly string[] | undefined
  readonly fields: ReadonlyMap<string, readonly ListedField[]>
  /** Whether hits may follow that have fields which the first lack. */
  readonly isStream: boolean
  /** Whether the hits have the highlights of `MARKING_HIGHLIGHT`. */
  readonly marksMatches?: boolean
}

const METADATA = ['_id', '_index', '_score', '_routing']

/** Decides the columns of a list of hits. */
export class ColumnChooser {
  private readonly view: OutputOptions
  private readonly all: readonly ListedField[]
  private readonly points: ReadonlySet<string>
  private readonly byName: ReadonlyMap<string, ReadonlyMap<string, ListedField>>
  private readonly keys: readonly KeyColumn[]

  constructor(view: OutputOptions) {
    this.view = view
    this.all = [...view.fields.values()].flat()
    this.points = new Set(this.all.filter(({ type }) => type === 'geo_point').map(({ name }) => name))
    this.byName = new Map(
      [...view.fields].map(([index, fields]) => [index, new Map(fields.map((field) => [field.name, field]))]),
    )
    this.keys = keyColumns(view.sort, (hit, name) => this.fieldOf(hit, name))
  }

  read(hits: readonly JsonObject[]): FlatHit[] {
    return hits.map((hit) => flattenHit(hit, this.points))
  }

  /** For people: the sort keys come first, in place of a field that would only repeat them. */
  forTable(first: readonly FlatHit[]): OutputColumn[] {
    const keys = this.keys.map((key) => ({ ...key, title: `${key.title} ${key.isDescending ? '↓' : '↑'}` }))
    const isRepeat = (name: string): boolean =>
      keys.some(({ field }) => field === name || field === `${name}.keyword`) &&
      first.every((hit) => !Array.isArray(valueAt(hit, name)))
    const isScored =
      keys.length === 0 && first.some(({ json }) => String(json._score) !== String(first[0]?.json._score))
    const extras = this.view.chosen ? [] : this.identity()
    // Ids are often long and made up, so they go where a narrow terminal hides them first.
    const names = [...(isScored ? ['_score'] : []), ...this.names(first), ...extras]
    return [
      ...keys,
      ...[...new Set(names)].filter((name) => !isRepeat(name)).map((name) => this.readable(name)),
    ]
  }

  /** For programs: values as they were written, then the sort keys that no field holds. */
  forFile(first: readonly FlatHit[]): OutputColumn[] {
    const { chosen } = this.view
    const names = chosen ? this.names(first) : [...this.identity(), ...this.names(first)]
    return [
      ...names.map(plainColumn),
      ...(chosen ? [] : this.keys.filter(({ field, title }) => field !== title)),
    ]
  }

  private identity(): string[] {
    return this.view.fields.size > 1 ? ['_index', '_id'] : ['_id']
  }

  private names(first: readonly FlatHit[]): string[] {
    const seen = inWrittenOrder(first)
    const isCovered = (name: string): boolean =>
      seen.some((other) => name === other || name.startsWith(`${other}.`))
    const mapped = this.all.filter((field) => !isContainer(field) && !field.parent && field.type !== 'alias')
    const unseen =
      this.view.isStream || first.length === 0
        ? mapped.map(({ name }) => name).filter((name) => !isCovered(name))
        : []
    const known = [...new Set([...seen, ...unseen])]
    const expand = (pattern: string): string[] => {
      const matches = known.filter((name) => matchesPattern(pattern, name) || name.startsWith(`${pattern}.`))
      return matches.length > 0 || pattern.includes('*') ? matches : [pattern]
    }
    return this.view.chosen ? [...new Set(this.view.chosen.flatMap(expand))] : known
  }

  private readable(name: string): OutputColumn {
    const plain = plainColumn(name)
    const value = (hit: FlatHit): Json | undefined => {
      const written = plain.value(hit)
      const field = this.fieldOf(hit, name)
      if (field?.type === 'geo_point' && isObject(written) && written.lat !== undefined) {
        return `${written.lat},${written.lon}`
      }
      const isMillis =
        field?.type.startsWith('date') &&
        /(^|\|\|)epoch_millis$/.test(String(field.options.format ?? 'epoch_millis'))
      return isMillis && Number.isSafeInteger(written) && Number(written) > 9999
        ? dateText(Number(written), 'date')
        : written
    }
    return { title: name, value }
  }

  private fieldOf({ json }: FlatHit, name: string): ListedField | undefined {
    const fields = this.byName.get(String(json._index))
    const field = fields?.get(name)
    return field?.type === 'alias' ? fields?.get(String(field.options.path)) : field
  }
}

function plainColumn(name: string): OutputColumn {
  const isMetadata = METADATA.includes(name)
  return { title: name, value: (hit) => (isMetadata ? hit.json[name] : valueAt(hit, name)) ?? undefined }
}

/** A name that the first documents lack goes after the one that it follows where it does occur. */
function inWrittenOrder(hits: readonly FlatHit[]): string[] {
  const names: string[] = []
  const known = new Set<string>()
  for (const { values } of hits) {
    let previous: string | undefined
    for (const name of values.keys()) {
      if (!known.has(name))
        names.splice(previous === undefined ? names.length : names.indexOf(previous) + 1, 0, name)
      known.add(name)
      previous = name
    }
  }
  return names
}
