import type { JsonObject } from '../../common/json.js'
import type { FigureKind } from './field-kind.js'
import { type Findings, sampleText } from './findings.js'
import type { Profile } from './profile.js'

/** A keyword holds 32,766 bytes, and this many characters always fit. */
const KEYWORD_LENGTH = 8191

const KIND_NAMES: Record<FigureKind, readonly [what: string, type: string]> = {
  number: ['a number', 'double'],
  duration: ['a duration', 'double'],
  date: ['a date', 'date'],
  time: ['a time', 'date'],
}

export function textDefinition(findings: Findings): JsonObject {
  const untidy = findings.first('untidy')
  if (untidy)
    findings.note(
      'untidy',
      `has ${sampleText(untidy)}, whose outer blanks or separate accents are kept and count in a sort`,
    )
  const { nearly } = findings.verdict
  if (!nearly && findings.profiles.every(startsWithNumbers))
    findings.note(
      'numbered',
      'is text that starts with numbers, so 10 sorts before 9; add --collation numeric to the --sort',
    )
  if (nearly) {
    const [what, type] = KIND_NAMES[nearly.kind]
    const advice = `--null TEXT names a value that means none, and --type ${findings.field}=${type} insists on the type`
    findings.note(
      'nearly',
      `sorts as text, because ${sampleText(nearly.sample)} is not ${what} like the others; ${advice}`,
    )
  }
  return keywordDefinition(findings)
}

/** For a field whose values are all numbers, and that is text all the same. */
export function textBecause(findings: Findings, kind: string, reason: string): JsonObject {
  findings.note(kind, `${reason}, so it is text; --type ${findings.field}=double makes numbers of it`)
  return keywordDefinition(findings)
}

/** Text sorts by its own name, and its words are searched in a sub-field. */
export function keywordDefinition(findings: Findings): JsonObject {
  const isLong = findings.profiles.some(({ longest }) => longest > KEYWORD_LENGTH)
  if (isLong) findings.note('long', `has values of over ${KEYWORD_LENGTH} characters, which sort as missing`)
  // An object that is stored as its JSON text may have any length.
  const mayBeLong = isLong || findings.profiles.some(({ objects }) => objects > 0)
  return {
    type: 'keyword',
    ignore_above: mayBeLong ? KEYWORD_LENGTH : undefined,
    fields: { text: { type: 'text' } },
  }
}

/** As ranges and versions do, where their first numbers differ in length: `5-9` and `10-14`. */
function startsWithNumbers({ distinctFigures, words, values }: Profile): boolean {
  const lengths = [...distinctFigures].map((text) => /^[<>]?(\d+)[-–+ .]/.exec(`${text} `)?.[1]?.length)
  return words * 2 < values && !lengths.includes(undefined) && new Set(lengths).size > 1
}
