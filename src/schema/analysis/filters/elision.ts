import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import type { TokenFilter } from '../component.js'
import { readFlag, readWordList, words } from '../options.js'
import { normalizing } from './filter-shapes.js'
import { wordSet } from './word-set.js'

const FRENCH_ARTICLES = words('l m t qu n s j d c jusqu quoiqu lorsqu puisqu')

/** Removes an article before an apostrophe: `l'avion` gives `avion`. */
export function elisionFilter(settings: JsonObject): TokenFilter {
  const isBuiltIn = settings.type === undefined
  const articles = isBuiltIn ? FRENCH_ARTICLES : readWordList(settings, 'articles')
  if (!articles) throw illegalArgument('elision filter requires [articles] or [articles_path] setting')
  // Despite its name, `articles_case: true` ignores the case.
  const isArticle = wordSet(articles, readFlag(settings, 'articles_case', isBuiltIn))
  return normalizing((term) => {
    const apostrophe = term.search(/['’]/)
    return apostrophe >= 0 && isArticle(term.slice(0, apostrophe)) ? term.slice(apostrophe + 1) : term
  })
}
