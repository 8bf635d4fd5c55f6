// Date math in the name of an index or an alias: `<logs-{now/d}>` stands for `logs-2024.03.22` on that day.
import { dateFormat } from '../common/dates/date-format.js'
import { parseDateMath } from '../common/dates/date-math.js'
import { parseError, type SortliteError } from '../common/errors.js'

const DEFAULT_FORMAT = 'uuuu.MM.dd'

/** A name with its date math worked out. Any other name is returned as it is. */
export function resolveDateMath(name: string, now = Date.now()): string {
  if (!name.startsWith('<') || !name.endsWith('>')) return name
  const text = name.slice(1, -1)
  const invalid = (problem: string): SortliteError =>
    parseError(`invalid dynamic name expression [${text}]. ${problem}`)

  let resolved = ''
  let placeholder = ''
  // 0 outside the braces, 1 in a placeholder, and 2 in the braces of its format.
  let depth = 0
  for (const { 0: piece, index } of text.matchAll(/\\?./gs)) {
    const character = piece.slice(-1)
    if (piece === '\\') continue
    if (piece === '{') {
      if (++depth > 2) throw invalid(`invalid character in placeholder at position [${index + 1}]`)
      if (depth === 2) placeholder += piece
    } else if (piece === '}') {
      if (--depth < 0) {
        throw invalid(
          `invalid character at position [${index + 1}]. \`{\` and \`}\` are reserved characters and should be escaped when used as part of the index name using \`\\\` (e.g. \`\\{text\\}\`)`,
        )
      }
      if (depth === 1) placeholder += piece
      else {
        resolved += formatPlaceholder(placeholder, now, invalid)
        placeholder = ''
      }
    } else if (depth === 0) resolved += character
    else placeholder += character
  }
  if (depth > 0) throw invalid('date math placeholder is open ended')
  if (resolved === '') throw parseError('nothing captured')
  return resolved
}

/** `now/d`, `now/d{yyyy.MM}` or `now/d{yyyy.MM|Europe/Oslo}`. */
function formatPlaceholder(
  placeholder: string,
  now: number,
  invalid: (problem: string) => SortliteError,
): string {
  const brace = placeholder.indexOf('{')
  if (brace >= 0 && !placeholder.endsWith('}')) throw invalid('missing closing `}` for date math format')
  const math = brace < 0 ? placeholder : placeholder.slice(0, brace)
  const formatAndZone = brace < 0 ? DEFAULT_FORMAT : placeholder.slice(brace + 1, -1)
  if (formatAndZone === '') throw invalid('missing date format')
  const bar = formatAndZone.indexOf('|')
  const format = dateFormat(bar < 0 ? formatAndZone : formatAndZone.slice(0, bar))
  const zone = bar < 0 ? undefined : formatAndZone.slice(bar + 1)
  return format.format(parseDateMath(math, format, { now, zone }), zone)
}
