import { contentError, illegalArgument, SortliteError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { readObject, readString, refuseUnknown } from '../../common/read.js'
import { JavaException } from '../../painless/runtime/exception.js'
import { parseProgram } from '../../painless/syntax/parser.js'

/**
 * The `script` of a field, as `GET _mapping` shows it. Only its syntax is checked here, so that a script which
 * calls something that sortlite lacks fails the searches that need it and not the whole mapping.
 */
export function readScript(written: Json): JsonObject {
  const script = typeof written === 'string' ? { source: written } : readObject(written, 'script')
  refuseUnknown(script, ['source', 'inline', 'lang', 'params', 'options'], (key) =>
    key === 'id'
      ? illegalArgument('stored scripts are not supported for the [script] of a field')
      : contentError(`[script] unknown field [${key}]`),
  )
  const source = readString(script.source ?? script.inline, 'script.source')
  const lang = readString(script.lang ?? 'painless', 'script.lang')
  if (lang !== 'painless') throw illegalArgument(`script_lang not supported [${lang}]`)
  checkSyntax(source)
  const params = readObject(script.params ?? {}, 'script.params')
  return Object.keys(params).length > 0 ? { source, lang, params } : { source, lang }
}

function checkSyntax(source: string): void {
  try {
    parseProgram(source)
  } catch (error) {
    if (!(error instanceof JavaException)) throw error
    throw new SortliteError('script_exception', 'compile error', {
      details: { script: source, lang: 'painless' },
      cause: illegalArgument(error.message ?? error.className),
    })
  }
}
