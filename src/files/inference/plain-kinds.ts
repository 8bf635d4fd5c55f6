import { attempt } from '../../indices/folder.js'
import { Findings } from './findings.js'
import { inferDefinition } from './infer.js'
import type { Survey } from './survey.js'

export type PlainKind = 'number' | 'boolean'

/** The columns of a table that hold booleans, or numbers that JSON would read as the survey does. */
export function plainKinds(survey: Survey): Map<string, PlainKind> {
  const kinds = new Map<string, PlainKind>()
  for (const [name, { doubtfulNumber }] of survey.profiles) {
    // A column that is in doubt stays text.
    const type = attempt(() => inferDefinition(new Findings(name, [survey]))?.type)
    if (type === 'boolean') kinds.set(name, type)
    const isNumber = type === 'long' || type === 'unsigned_long' || type === 'double'
    if (isNumber && !(doubtfulNumber && survey.decimalMark(name) === 'comma')) kinds.set(name, 'number')
  }
  return kinds
}
