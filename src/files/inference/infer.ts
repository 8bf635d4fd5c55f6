// From what the surveys saw of a field to the mapping that sorts it as a person expects.
import type { JsonObject } from '../../common/json.js'
import { dateDefinition } from './date-definition.js'
import { sum } from './field-kind.js'
import { type Findings, sampleText } from './findings.js'
import { withGaps } from './gaps.js'
import { numberDefinition, numberTallies } from './number-definition.js'
import { keywordDefinition, textDefinition } from './text-definition.js'

/** The definition of a field that holds plain values. There is none for an empty column. */
export function inferDefinition(findings: Findings): JsonObject | undefined {
  if (sum(findings.profiles, ({ scalars }) => scalars) === 0) {
    findings.note('empty', 'is empty throughout, and so has no mapping')
    return undefined
  }
  const given = findings.first('givenNull')
  if (given) findings.note('null', `has ${sampleText(given)}, which --null makes a missing value`)
  const { kind } = findings.verdict
  switch (kind) {
    case 'text':
      return textDefinition(findings)
    case 'number':
      return numberDefinition(findings, numberTallies(findings))
    case 'duration':
      return numberDefinition(
        findings,
        findings.profiles.map(({ durations }) => durations),
      )
    case 'date':
    case 'time':
      return withGaps(findings, dateDefinition(findings))
    case 'boolean':
    case 'ip':
      return withGaps(findings, { type: kind })
    default:
      return kind satisfies never
  }
}

/** The definition of a field whose type the user chose. */
export function definitionAs(findings: Findings, type: string): JsonObject {
  if (type === 'keyword') return keywordDefinition(findings)
  return type === 'date' || type === 'date_nanos' ? { ...dateDefinition(findings), type } : { type }
}

const TYPES_WITH_GAPS = [
  'long',
  'integer',
  'double',
  'float',
  'date',
  'date_nanos',
  'boolean',
  'ip',
  'geo_point',
]

/** As `definitionAs`, for a sort, which has no bad rows to set aside: a value that does not fit counts as missing. */
export function lenientDefinitionAs(findings: Findings, type: string): JsonObject {
  const definition = definitionAs(findings, type)
  if (!TYPES_WITH_GAPS.includes(type)) return definition
  findings.note('given', `is read as [${type}]; a value that is not one counts as missing`)
  return { ...definition, ignore_malformed: true }
}
