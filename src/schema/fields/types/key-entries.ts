// A field that takes any keys keeps all their values in one column, so that no number of keys can swell an index.

import type { KeyOrigin } from '../field.js'
import type { FieldSpec } from '../field-spec.js'
import { subFieldSpec } from '../leaf-field.js'
import { KeywordField } from './keyword-field.js'

/** It sorts below every other character, so each key's entries lie together and in the order of their values. */
export const KEY_SEPARATOR = '\0'

/** The hidden field whose values are `key + KEY_SEPARATOR + value`. */
export function entriesField(parent: FieldSpec): KeywordField {
  const { index, similarity } = parent.definition
  return new KeywordField(subFieldSpec(parent, '#entries', { type: 'keyword', index, similarity }))
}

export function keySpec(
  parent: FieldSpec,
  entries: KeywordField,
  key: string,
  hasColumn: boolean,
): FieldSpec {
  const origin: KeyOrigin = { kind: 'key', entries, prefix: key.toWellFormed() + KEY_SEPARATOR, hasColumn }
  return { ...subFieldSpec(parent, `.${key}`, parent.definition), origin }
}
