import { illegalArgument } from '../../common/errors.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import type { Field } from '../../schema/fields/field.js'
import type { Collapse } from '../parse/inner-hits.js'

export function resolveCollapseField(
  { field: name, innerHits }: Collapse,
  { mapping }: ResolveContext,
): Field {
  const field = mapping.field(name)
  if (!field) throw illegalArgument(`no mapping found for \`${name}\` in order to collapse on`)
  if (!field.collapsible) {
    throw illegalArgument(
      `collapse is not supported for the field [${field.name}] of the type [${field.type}]`,
    )
  }
  if (!field.hasDocValues) {
    throw illegalArgument(`cannot collapse on field \`${name}\` without \`doc_values\``)
  }
  if (!field.indexed && innerHits.length > 0) {
    throw illegalArgument(
      `cannot expand \`inner_hits\` for collapse field \`${name}\`, only indexed field can retrieve \`inner_hits\``,
    )
  }
  return field
}
