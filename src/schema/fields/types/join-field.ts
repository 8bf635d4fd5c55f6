import { illegalArgument } from '../../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../../common/json.js'
import { readList, readObject, readString, refuseUnknown } from '../../../common/read.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { type LeafField, subFieldSpec, textOf } from '../leaf-field.js'
import { flag, META } from '../parameters.js'
import { KeywordField } from './keyword-field.js'

/**
 * A keyword that holds the document's role in a relation. For each parent role, `NAME#ROLE` holds the parent's
 * id in the parent and in its children. The queries that join the two are refused.
 */
class JoinField extends KeywordField {
  override readonly takesObjects = true
  override readonly subFields: readonly LeafField[]
  /** The field of parent ids, by the role of the parent and by the role of the child. */
  private readonly asParent = new Map<string, LeafField>()
  private readonly asChild = new Map<string, LeafField>()

  constructor(spec: FieldSpec) {
    super(spec)
    for (const [parent, children] of entriesOf(readObject(spec.definition.relations ?? {}, 'relations'))) {
      const ids = new ParentIdField(subFieldSpec(spec, `#${parent}`, { type: 'keyword' }))
      this.asParent.set(parent, ids)
      for (const child of readList(children).map((name) => readString(name, 'relations'))) {
        if (this.asChild.has(child)) throw illegalArgument(`[${child}] cannot have multiple parents`)
        this.asChild.set(child, ids)
      }
    }
    this.subFields = [...this.asParent.values()]
  }

  override index(value: Json, sink: FieldSink): void {
    if (value === null) return
    const link = isObject(value) ? value : { name: value }
    refuseUnknown(link, ['name', 'parent'], (key) =>
      illegalArgument(`unknown field name [${key}] in join field [${this.name}]`),
    )
    const role = textOf(link.name ?? null)
    const [own, parents] = [this.asParent.get(role), this.asChild.get(role)]
    if (!own && !parents) throw illegalArgument(`unknown join name [${role}] for field [${this.name}]`)
    if (parents) {
      if (link.parent === undefined)
        throw illegalArgument(`[parent] is missing for join field [${this.name}]`)
      if (!sink.routing) throw illegalArgument(`[routing] is missing for join field [${this.name}]`)
      sink.add(parents, textOf(link.parent))
    }
    if (own) sink.add(own, sink.id.toWellFormed())
    sink.add(this, role)
  }

  override fetcher(format?: string): (source: Json) => Json[] {
    return this.writtenFetcher(format)
  }
}

/** `_source` does not hold a parent's own id, so `fields` shows nothing. */
class ParentIdField extends KeywordField {
  override fetcher(): () => Json[] {
    return () => []
  }
}

export const JOIN: FieldType = {
  parameters: {
    eager_global_ordinals: { ...flag(true), updatable: true, shown: 'always' },
    relations: { read: readObject, updatable: true },
    meta: META,
  },
  standsAlone: true,
  create: (spec) => new JoinField(spec),
}
