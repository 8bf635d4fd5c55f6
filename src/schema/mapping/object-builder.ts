import type { Value } from '../../common/values.js'
import type { Token } from '../analysis/analyzer.js'
import type { Field } from '../fields/field.js'
import type { IndexedField } from './parsed-document.js'

interface Entry extends IndexedField {
  readonly tokens: Token[] | undefined
  /** On a `text` field: the position at which the next value starts. */
  next: number
  readonly gap?: number
  /** On a `text` field without frequencies: the terms so far. */
  readonly terms?: Set<string>
}

/** Up to this many fields, a scan finds an entry sooner than a map is built. */
const SCAN_LIMIT = 24

/** Collects the values of a root or of one nested object. */
export class ObjectBuilder {
  readonly path: string
  private readonly parent: ObjectBuilder | undefined
  readonly fields: Entry[] = []
  private byField: Map<Field, Entry> | undefined

  constructor(path: string, parent?: ObjectBuilder) {
    this.path = path
    this.parent = parent
  }

  /** This object or the closest one around it that a field at `path` belongs to. */
  ownerOf(path: string): ObjectBuilder {
    return !this.parent || path.startsWith(`${this.path}.`) ? this : this.parent.ownerOf(path)
  }

  add(field: Field, value: Value): void {
    const entry = this.find(field)
    if (entry) entry.values.push(value)
    else this.append({ field, values: [value], tokens: undefined, next: 0 })
  }

  valuesOf(field: Field): readonly Value[] {
    return this.find(field)?.values ?? []
  }

  /** Takes the tokens of one value, and may keep the array. `gap` positions stay empty after them. */
  addTokens(field: Field, tokens: Token[], gap: number): void {
    if (!field.scoring.frequencies) {
      this.addTerms(field, tokens)
      return
    }
    const length = (tokens.at(-1)?.position ?? -1) + 1 + gap
    const entry = this.find(field)
    if (!entry) {
      this.append({ field, values: [], tokens, next: length, gap })
      return
    }
    for (const token of tokens) entry.tokens?.push({ ...token, position: entry.next + token.position })
    entry.next += length
  }

  /** For `include_in_parent` and `include_in_root`. */
  addAll(child: ObjectBuilder): void {
    for (const { field, values, tokens, gap = 0 } of child.fields) {
      if (tokens) this.addTokens(field, [...tokens], gap)
      else for (const value of values) this.add(field, value)
    }
  }

  /** Without frequencies Lucene counts each term once, also toward the field's length. */
  private addTerms(field: Field, tokens: readonly Token[]): void {
    const entry =
      this.find(field) ?? this.append({ field, values: [], tokens: [], next: 0, terms: new Set() })
    for (const token of tokens) {
      if (entry.terms?.has(token.term)) continue
      entry.terms?.add(token.term)
      entry.tokens?.push({ ...token, position: entry.next++ })
    }
  }

  private find(field: Field): Entry | undefined {
    if (this.byField) return this.byField.get(field)
    for (const entry of this.fields) if (entry.field === field) return entry
    return undefined
  }

  private append(entry: Entry): Entry {
    this.fields.push(entry)
    if (this.byField) this.byField.set(entry.field, entry)
    else if (this.fields.length > SCAN_LIMIT)
      this.byField = new Map(this.fields.map((each) => [each.field, each]))
    return entry
  }
}
