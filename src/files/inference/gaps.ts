import type { JsonObject } from '../../common/json.js'
import { type Findings, sampleText } from './findings.js'

/** With `ignore_malformed`, a document keeps the text of a gap, and the field has no value. */
export function withGaps(findings: Findings, definition: JsonObject): JsonObject {
  const isNumeric = findings.verdict.kind === 'number' || findings.verdict.kind === 'duration'
  const gap =
    findings.verdict.stray ??
    findings.first('gapMark') ??
    findings.first('noValue') ??
    (isNumeric ? undefined : findings.first('infinite'))
  if (gap) findings.note('gaps', `has ${sampleText(gap)}; such values keep their text and count as missing`)
  // It also tells a later import that JSON for this field has to be surveyed.
  const isRewritten = findings.profiles.some(
    ({ isTable, hasSpelled, infinite, objects, dates }) =>
      !isTable &&
      (infinite ||
        objects > 0 ||
        (hasSpelled && (findings.verdict.kind !== 'date' || !dates.dmy.patterns || !dates.mdy.patterns))),
  )
  return gap || isRewritten || findings.first('givenNull')
    ? { ...definition, ignore_malformed: true }
    : definition
}
