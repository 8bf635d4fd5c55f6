import {
  contentError,
  illegalArgument,
  SortliteError,
  unsupported,
  validationError,
} from '../../common/errors.js'
import { optional, readObject, readString, refuseUnknown } from '../../common/read.js'
import { checkScript } from '../../dsl/scripts/script.js'
import type { Action } from '../action.js'
import { ACKNOWLEDGED, requiredString, TIMEOUTS } from '../params.js'

/** The contexts in which a stored script can run here. */
const CONTEXTS = ['number_sort', 'string_sort', 'bytesref_sort', 'filter', 'score', 'field']

export const putScript: Action = {
  routes: ['PUT|POST /_scripts/{id}', 'PUT|POST /_scripts/{id}/{context}'],
  url: [...TIMEOUTS, 'context'],
  body: { members: ['script'], required: true },
  run({ folder }, params) {
    const id = requiredString(params, 'id')
    if (id.includes('#')) throw validationError("id cannot contain '#' for stored script")
    const context = optional(params.context, 'context', readString)
    if (context !== undefined && !CONTEXTS.includes(context))
      throw unsupported(`the [${context}] script context`)
    if (params.script === undefined) throw validationError('must specify code for stored script')

    const script = readObject(params.script, 'script')
    refuseUnknown(script, ['lang', 'source', 'code'], (key) =>
      contentError(`[stored script source] unknown field [${key}]`),
    )
    const lang = optional(script.lang, 'lang', readString)
    if (!lang) throw illegalArgument('must specify lang for stored script')
    if (lang !== 'painless') throw unsupported(`stored scripts in [${lang}]`)
    const source = optional(script.source ?? script.code, 'source', readString)
    if (!source) throw illegalArgument('must specify source for stored script')
    checkScript(source)

    folder.exclusively(() => folder.catalog.change('script', [[id, { lang, source }]]))
    return ACKNOWLEDGED
  },
}

export const getScript: Action = {
  routes: ['GET /_scripts/{id}'],
  url: ['master_timeout'],
  status: ({ found }) => (found ? 200 : 404),
  run({ folder }, params) {
    const id = requiredString(params, 'id')
    const script = folder.catalog.entries('script').get(id)
    return script ? { _id: id, found: true, script } : { _id: id, found: false }
  },
}

export const deleteScript: Action = {
  routes: ['DELETE /_scripts/{id}'],
  url: TIMEOUTS,
  run({ folder }, params) {
    const id = requiredString(params, 'id')
    folder.exclusively(() => {
      if (!folder.catalog.entries('script').has(id)) {
        const reason = `stored script [${id}] does not exist and cannot be deleted`
        throw new SortliteError('resource_not_found_exception', reason, { status: 404 })
      }
      folder.catalog.change('script', [[id, undefined]])
    })
    return ACKNOWLEDGED
  },
}
