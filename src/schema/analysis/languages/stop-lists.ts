import { unsupported } from '../../../common/errors.js'
import { lazy } from '../lazy.js'
import { words } from '../options.js'

const ENGLISH = words(`a an and are as at be but by for if in into is it no not of on or such that the their
  then there these they this to was will with`)

/** By language, lines of words. */
const otherLists = lazy((): Readonly<Record<string, readonly string[]>> => require('./stop-lists.json').lists)

const UNSUPPORTED = ['estonian', 'serbian']

/** Replaces each name of a list, such as `_french_`, by its words. Any other item is a word itself. */
export function expandStopLists(items: readonly string[]): string[] {
  return items.flatMap((item) => {
    const language = /^_([a-z]+)_$/.exec(item)?.[1]
    if (language === undefined) return [item]
    if (language === 'english') return ENGLISH
    if (language === 'none') return []
    if (UNSUPPORTED.includes(language)) throw unsupported(`the stop word list [${item}]`)
    return (Object.hasOwn(otherLists(), language) && otherLists()[language]?.flatMap(words)) || [item]
  })
}
