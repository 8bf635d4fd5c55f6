import type { JsonObject } from '../../common/json.js'
import { quote } from '../problems.js'
import type { Affix } from '../spellings/numbers.js'
import { hasCodeLetters } from './field-kind.js'
import { type Findings, sampleText } from './findings.js'
import { withGaps } from './gaps.js'
import type { NumberTally } from './tallies.js'
import { textBecause } from './text-definition.js'

const DATE_NAME = /dat[eu]|time|day|created|modified|founded|born|birth|start|due|_(at|on)$/i

const AFFIX_NOTES: Record<Affix, (example: string) => string> = {
  scale: (example) =>
    `has K, M or B for thousands, millions or billions, as in ${example}; they were multiplied out`,
  ordinal: (example) => `holds ordinals, such as ${example}, as plain numbers`,
  flag: (example) => `has flags beside its numbers, as in ${example}; they were left out`,
  credit: (example) => `has amounts such as ${example}; CR counts as negative and DR as positive`,
  duration: (example) => `holds durations, such as ${example}, as a count of their last part's unit`,
}

/** For each file, the tally of the decimal mark that it is read with. */
export function numberTallies(findings: Findings): NumberTally[] {
  return findings.sightings.map(({ profile, survey }) => {
    const mark = survey.decimalMark(findings.field)
    const { point, comma } = profile.numbers
    const doubt = profile.doubtfulNumber
    if (mark === 'comma' && (doubt || point.count !== comma.count))
      findings.note('comma', 'was read with a decimal comma')
    else if (doubt?.text.includes(',') && point.count === comma.count)
      findings.note(
        'thousands',
        `has ${sampleText(doubt)}, read with thousands; --decimal comma makes a fraction of it`,
      )
    return profile.numbers[mark]
  })
}

/** The narrowest type that holds every number, or text if they are codes. */
export function numberDefinition(findings: Findings, tallies: readonly NumberTally[]): JsonObject {
  const { field } = findings
  const some = (test: (tally: NumberTally) => boolean): boolean => tallies.some(test)
  const units = new Set(tallies.map((tally) => (tally.isBillionsUnit ? '' : tally.unit)).filter(Boolean))
  if (some((tally) => tally.hasCode))
    return textBecause(findings, 'zeros', 'has leading zeros or plus signs, as codes do')
  if (hasCodeLetters(field, tallies))
    return textBecause(findings, 'letters', 'has letters after its numbers, as codes do')
  if (units.size > 1) return textBecause(findings, 'units', `is in ${[...units].join(' and ')}`)
  if (DATE_NAME.test(field) && findings.profiles.every(({ isSerial, values }) => isSerial && values > 0))
    findings.note('serial', `may hold a spreadsheet's day numbers; --type ${field}=date makes dates of them`)
  for (const unit of units)
    findings.note(`unit ${unit}`, `holds plain numbers; the ${unit} beside them was left out`)
  for (const [affix, example] of new Map(tallies.flatMap(({ affixes }) => [...affixes])))
    findings.note(affix, `${AFFIX_NOTES[affix](quote(example))}; --type ${field}=keyword keeps the text`)
  const infinite = findings.first('infinite')
  if (infinite)
    findings.note('infinite', `has ${sampleText(infinite)}; the largest number stands for infinity`)

  const wholeType = narrowestWholeType(tallies)
  const inexact = tallies.find((tally) => tally.inexact)?.inexact
  // Data frames write ids as `9007199254740993.0`, and a double would make ties of them.
  const needsWhole = wholeType !== undefined && inexact !== undefined
  if (infinite || some((tally) => tally.hasFraction || (tally.hasZeroFraction && !needsWhole))) {
    if (inexact)
      findings.note('inexact', `keeps every digit of ${inexact}, but only the first 15 or so count in a sort`)
    return withGaps(findings, { type: 'double' })
  }
  return wholeType
    ? withGaps(findings, { type: wholeType })
    : textBecause(findings, 'large', 'has numbers beyond 64 bits')
}

function narrowestWholeType(tallies: readonly NumberTally[]): string | undefined {
  if (!tallies.some((tally) => tally.exceedsLong)) return 'long'
  return tallies.some((tally) => tally.exceedsUnsigned || tally.hasNegative) ? undefined : 'unsigned_long'
}
