import { type Code, constant, knownDef, typed } from '../../painless/compiler/code.js'
import type { Environment } from '../../painless/compiler/scope.js'
import { type Members, methodTable } from '../../painless/runtime/library.js'
import type { JavaMap } from '../../painless/runtime/maps.js'
import type { Value } from '../../painless/runtime/value.js'
import type { ResolveContext } from '../resolved/context.js'
import type { DocCursor } from '../resolved/doc-cursor.js'
import { DocLookup, FieldAccessor, type OpenValues, Params } from './document.js'
import { scoreFunctions } from './score-functions.js'
import { SCRIPT_LIBRARY } from './script-library.js'
import { specializeFunction, specializeMethod } from './specialize.js'

/** Where a script runs. Sorts and scores have `_score`; a filter does not even have `params._source`. */
export type Usage = 'sort' | 'score' | 'filter' | 'field'

interface Binding {
  readonly usage: Usage
  readonly params: JavaMap
  readonly bareParams: boolean
  /** Further variables, such as an aggregation's `_value`. */
  readonly variables?: ReadonlyMap<string, Code>
  readonly context: ResolveContext
  readonly openValues: OpenValues
  /** Further functions, such as a runtime field's `emit`. */
  readonly functions?: Members
}

/** The variables and functions of a script that reads through one cursor. */
export class ScriptEnvironment implements Environment {
  readonly library = SCRIPT_LIBRARY
  readonly functions: Environment['functions']
  readonly params: Params
  /** Whether the program that was compiled in it names `_score`. */
  readsScore = false
  private readonly binding: Binding
  private readonly cursor: DocCursor
  private readonly doc: DocLookup

  constructor(binding: Binding, cursor: DocCursor) {
    const doc = new DocLookup(binding.context, binding.openValues)
    this.binding = binding
    this.cursor = cursor
    this.doc = doc
    this.params = new Params(binding.params, doc, cursor)
    this.functions = methodTable({
      'def field(String)': (name: string) => new FieldAccessor(name, doc),
      'def $(String,def)': (name: string, fallback: Value) => new FieldAccessor(name, doc).get(0, fallback),
      ...(binding.usage === 'score' ? scoreFunctions(binding.context, cursor, doc) : {}),
      ...binding.functions,
    })
  }

  variable(name: string): Code | undefined {
    const { usage, params, bareParams, variables } = this.binding
    if (variables?.has(name)) return variables.get(name)
    if (name === 'doc') return constant('Map', this.doc)
    if (name === 'params') return constant('Map', usage === 'filter' ? params : this.params)
    if (name === '_score' && (usage === 'sort' || usage === 'score')) {
      const { cursor } = this
      this.readsScore = true
      return typed('double', () => cursor.score())
    }
    // Only `explain` would give it a value.
    if (name === 'explanation' && usage === 'score') return knownDef(null)
    return bareParams && params.has(name) ? knownDef(params.get(name)) : undefined
  }

  specialize(receiver: Value, name: string, args: readonly Code[], at: number): Code | undefined {
    return receiver === null
      ? specializeFunction(this.doc, name, args, at)
      : specializeMethod(receiver, name, args, at)
  }
}
