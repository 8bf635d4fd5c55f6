import { illegalArgument, unsupported } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { FilterContext, TokenFilter } from '../component.js'
import { readFlag, readText, readWhole } from '../options.js'
import { type StreamToken, TokenBuffer, type TokenStream } from '../token-stream.js'

const MAX_SIZE = 256

interface ShingleOptions {
  readonly min: number
  readonly max: number
  readonly unigrams: boolean
  readonly unigramsIfNoShingles: boolean
  readonly separator: string
  /** Stands for a removed word. */
  readonly filler: string
}

/** A token, or the empty position of a removed one. */
interface Slot {
  readonly token: StreamToken
  readonly isFiller: boolean
}

/** Joins neighbouring tokens: `a b c` gives `a`, `a b`, `b`, `b c`, `c`. */
export function shingleFilter(settings: JsonObject, { limits }: FilterContext): TokenFilter {
  const options: ShingleOptions = {
    min: readWhole(settings, 'min_shingle_size', 2),
    max: readWhole(settings, 'max_shingle_size', 2),
    unigrams: readFlag(settings, 'output_unigrams', true),
    unigramsIfNoShingles: readFlag(settings, 'output_unigrams_if_no_shingles', false),
    separator: readText(settings, 'token_separator') ?? ' ',
    filler: readText(settings, 'filler_token') ?? '_',
  }
  const difference = options.max - options.min + Number(options.unigrams)
  if (difference > limits.maxShingleDiff)
    throw illegalArgument(
      `In Shingle TokenFilter the difference between max_shingle_size and min_shingle_size (and +1 if outputting unigrams) must be less than or equal to: [${limits.maxShingleDiff}] but was [${difference}]. This limit can be set by changing the [index.max_shingle_diff] index level setting.`,
    )
  if (options.max < 2) throw illegalArgument('Max shingle size must be >= 2')
  if (options.min < 2) throw illegalArgument('Min shingle size must be >= 2')
  if (options.min > options.max) throw illegalArgument('Min shingle size must be <= max shingle size')
  if (options.max > MAX_SIZE) throw unsupported(`shingles of more than [${MAX_SIZE}] words`)
  return {
    apply: (stream) => ({ ...stream, tokens: shingles(slotsOf(stream, options), options) }),
    forSynonyms: 'refused',
    disablesGraph: options.unigrams || options.min !== options.max,
  }
}

/** A gap longer than a shingle can span is shortened. */
function slotsOf({ tokens, trailingGap, textLength }: TokenStream, { max, filler }: ShingleOptions): Slot[] {
  const slots: Slot[] = []
  const addFillers = (count: number, near: StreamToken, offset: number): void => {
    const token = { ...near, term: filler, startOffset: offset, endOffset: offset }
    for (let left = Math.min(count, max - 1); left > 0; left--) slots.push({ token, isFiller: true })
  }
  for (const token of tokens) {
    addFillers(token.increment - 1, token, token.startOffset)
    slots.push({ token, isFiller: false })
  }
  const last = tokens.at(-1)
  if (last) addFillers(trailingGap, last, textLength)
  return slots
}

function shingles(slots: readonly Slot[], options: ShingleOptions): StreamToken[] {
  const { min, max, separator } = options
  const unigrams = options.unigrams || (options.unigramsIfNoShingles && slots.length < min)
  const output = new TokenBuffer()
  for (const [start, { token: first, isFiller: startsEmpty }] of slots.entries()) {
    // Lucene stops at the first position that gives no token, even if words follow it.
    if ((!unigrams || startsEmpty) && start + min > slots.length) break
    let term = ''
    let increment = 1
    let hasWord = false
    for (const [at, { token, isFiller }] of slots.slice(start, start + max).entries()) {
      const size = at + 1
      term += at === 0 ? token.term : separator + token.term
      hasWord ||= !isFiller
      if (!hasWord || (size === 1 ? !unigrams : size < min)) continue
      // Without unigrams the shortest shingle is the unit of length.
      const positionLength = unigrams ? size : size - min + 1
      const type = size === 1 ? first.type : 'shingle'
      output.add({ ...first, term, increment, positionLength, endOffset: token.endOffset, type })
      increment = 0
    }
  }
  return output.tokens
}
