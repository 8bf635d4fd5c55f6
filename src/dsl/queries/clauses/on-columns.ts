// The engine knows only fields that a column holds. Queries build their clauses on any field, and this rewrites them.
import { unsupported } from '../../../common/errors.js'
import { inRange, type Range, type Value } from '../../../common/values.js'
import type { KeyOrigin } from '../../../schema/fields/field.js'
import { FIELD_NAMES_FIELD } from '../../../schema/fields/metadata-fields.js'
import { ALL, type Clause, NONE, partsOf } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { checkComputable, constantValues, openValues } from '../../scripts/field-values.js'

type FieldClause = Extract<Clause, { kind: 'values' | 'ranges' | 'exists' | 'term' }>

/** The same matches and scores, with clauses only on fields that have a column. An unchanged clause is the same object. */
export function onColumns(clause: Clause, context: ResolveContext): Clause {
  if (!needsRewrite(clause)) return clause
  const each = (clauses: readonly Clause[]): Clause[] => clauses.map((part) => onColumns(part, context))
  switch (clause.kind) {
    case 'values':
    case 'ranges':
    case 'exists':
    case 'term':
      return rewrite(clause, context)
    case 'bool': {
      const { must, filter, should, mustNot } = clause
      return {
        ...clause,
        must: each(must),
        filter: each(filter),
        should: each(should),
        mustNot: each(mustNot),
      }
    }
    case 'dis-max':
      return { ...clause, clauses: each(clause.clauses) }
    case 'function-score':
      return { ...clause, clause: onColumns(clause.clause, context), filters: each(clause.filters) }
    case 'constant':
    case 'boost':
    case 'nested':
      return { ...clause, clause: onColumns(clause.clause, context) }
    case 'all':
    case 'none':
    case 'phrase':
    case 'synonym':
    case 'script':
    case 'listed':
    case 'slice':
    case 'docs-before':
      return clause
  }
}

function needsRewrite(clause: Clause): boolean {
  if (!('field' in clause)) return partsOf(clause).some(needsRewrite)
  // Lucene scores a key's term against the entries of all keys, so even a key with a column needs them for that.
  return clause.field.computed || (clause.kind === 'term' && clause.field.origin.kind === 'key')
}

function rewrite(clause: FieldClause, context: ResolveContext): Clause {
  const { field } = clause
  const { origin } = field
  switch (origin.kind) {
    case 'column':
      return clause
    case 'index-name':
    case 'constant':
      return constantValues(field, context)?.some(testOf(clause)) ? ALL : NONE
    case 'key':
      return onEntries(clause, origin)
    case 'runtime':
      return byScript(clause, context)
    case 'unindexed':
      if (clause.kind === 'exists' && origin.listed)
        return { kind: 'values', field: FIELD_NAMES_FIELD, values: [field.name.toWellFormed()] }
      throw unsupported(`${origin.missing}, used by the field [${field.name}]`)
  }
}

/** Whether one value satisfies the clause. */
function testOf(clause: FieldClause): (value: Value) => boolean {
  switch (clause.kind) {
    case 'exists':
      return () => true
    case 'term':
      return (value) => value === clause.term
    case 'values': {
      const wanted = new Set(clause.values)
      return (value) => wanted.has(value)
    }
    case 'ranges': {
      const { ranges, accepts } = clause
      return (value) => ranges.some((range) => inRange(value, range)) && (accepts?.(value) ?? true)
    }
  }
}

function byScript(clause: FieldClause, context: ResolveContext): Clause {
  const { field } = clause
  const test = testOf(clause)
  checkComputable(field, context)
  return {
    kind: 'script',
    standsFor: clause,
    accepts(cursor) {
      const values = openValues(field, cursor, context)
      return () => {
        for (let at = 0, size = values.size(); at < size; at++) if (test(values.get(at))) return true
        return false
      }
    },
  }
}

function onEntries(clause: FieldClause, { entries: field, prefix }: KeyOrigin): Clause {
  // The prefix ends in the lowest character, so the next one ends the key's entries.
  const beyond = { value: `${prefix.slice(0, -1)}\x01`, inclusive: false }
  const within = ({ from, to }: Range): Range => ({
    from: { value: prefix + (from?.value ?? ''), inclusive: from?.inclusive ?? true },
    to: to ? { ...to, value: prefix + to.value } : beyond,
  })
  switch (clause.kind) {
    case 'exists':
      return { kind: 'ranges', field, ranges: [within({})] }
    case 'term':
      return { ...clause, field, term: prefix + clause.term }
    case 'values':
      return { kind: 'values', field, values: clause.values.map((value) => prefix + value) }
    case 'ranges': {
      const { ranges, accepts } = clause
      const acceptsEntry = (entry: Value): boolean => accepts?.(String(entry).slice(prefix.length)) ?? true
      return { kind: 'ranges', field, ranges: ranges.map(within), accepts: accepts && acceptsEntry }
    }
  }
}
