import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { readText, readWhole } from '../options.js'
import { createToken } from '../token-stream.js'

/** Joins the distinct terms of a value, sorted, into one token. If that is too long there is none. */
export function fingerprintFilter(settings: JsonObject): TokenFilter {
  const separator = readText(settings, 'separator')?.charAt(0) || ' '
  const maxLength = readWhole(settings, 'max_output_size', 255)
  return {
    apply({ tokens, textLength }) {
      const term = [...new Set(tokens.map((token) => token.term))].sort().join(separator)
      const fits = tokens.length > 0 && term.length <= maxLength
      return {
        tokens: fits ? [createToken(term, 0, textLength, 'fingerprint')] : [],
        trailingGap: 0,
        textLength,
      }
    },
    forSynonyms: 'refused',
  }
}
