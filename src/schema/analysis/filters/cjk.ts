// The filters for Chinese, Japanese and Korean.
import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { readFlag, readNames } from '../options.js'
import { createToken, type StreamToken } from '../token-stream.js'
import { normalizing } from './filter-shapes.js'

const TYPES = { han: '<IDEOGRAPHIC>', hiragana: '<HIRAGANA>', katakana: '<KATAKANA>', hangul: '<HANGUL>' }

/** Turns full-width ASCII into plain, and half-width katakana into full-width. */
export function cjkWidthFilter(): TokenFilter {
  return normalizing((term) =>
    term.replace(/[\u30a6-\u30fd\uff66-\uff9d][\uff9e\uff9f]|[\uff01-\uff5e\uff65-\uff9f]/g, (found) =>
      found.normalize('NFKC'),
    ),
  )
}

/** Pairs up the characters of scripts that have no spaces: `東京都` gives `東京` and `京都`. */
export function cjkBigramFilter(settings: JsonObject): TokenFilter {
  const ignored = readNames(settings, 'ignored_scripts') ?? []
  const types = Object.entries(TYPES).flatMap(([script, type]) => (ignored.includes(script) ? [] : [type]))
  const unigrams = readFlag(settings, 'output_unigrams', false)
  return {
    apply(stream) {
      const tokens: StreamToken[] = []
      let run: StreamToken[] = []
      const endRun = (): void => {
        addGrams(run, unigrams, tokens)
        run = []
      }
      for (const token of stream.tokens) {
        const isPaired = types.includes(token.type)
        if (!isPaired || token.startOffset !== run.at(-1)?.endOffset) endRun()
        if (isPaired) addCharacters(token, run)
        else tokens.push(token)
      }
      endRun()
      return { ...stream, tokens }
    },
    ...(unigrams && { forSynonyms: 'refused', disablesGraph: true }),
  }
}

function addCharacters({ term, startOffset, endOffset }: StreamToken, run: StreamToken[]): void {
  // A term that a filter has changed no longer lines up with its offsets.
  const linesUp = term.length === endOffset - startOffset
  let start = startOffset
  for (const character of term) {
    const end = linesUp ? start + character.length : endOffset
    run.push(createToken(character, start, end, '<SINGLE>'))
    if (linesUp) start = end
  }
}

function addGrams(run: readonly StreamToken[], unigrams: boolean, output: StreamToken[]): void {
  for (const [at, character] of run.entries()) {
    if (unigrams || run.length === 1) output.push(character)
    const next = run[at + 1]
    if (!next) continue
    const bigram = createToken(character.term + next.term, character.startOffset, next.endOffset, '<DOUBLE>')
    output.push(unigrams ? { ...bigram, increment: 0, positionLength: 2 } : bigram)
  }
}
