import type { Json, JsonObject } from '../common/json.js'
import type { Int } from '../common/values.js'

/** What an alias says about one of its indices, as `GET _alias` shows it. */
export type AliasDefinition = {
  filter?: JsonObject
  index_routing?: string
  search_routing?: string
  is_write_index?: boolean
  is_hidden?: boolean
}

/** What a template gives to a new index. `settings` is flat. */
export type TemplateContent = {
  settings?: JsonObject
  mappings?: JsonObject
  aliases?: JsonObject
  lifecycle?: JsonObject
}

export type IndexTemplate = JsonObject & {
  index_patterns: string[]
  template?: TemplateContent
  composed_of: string[]
  priority?: Int
  allow_auto_create?: boolean
  ignore_missing_component_templates?: string[]
  /** Present if a name that matches becomes a data stream. */
  data_stream?: { hidden: boolean; allow_custom_routing: boolean }
}

export type ComponentTemplate = JsonObject & { template: TemplateContent }

export type LegacyTemplate = TemplateContent & { order: number; version?: number; index_patterns: string[] }

/** What the catalog holds, by kind. Each entry has a name that is unique within its kind. */
export interface Entries {
  /** Named after the index's file, so that a later index of the same name does not inherit them. */
  aliases: { index: string; aliases: { [alias: string]: AliasDefinition } }
  index_template: IndexTemplate
  component_template: ComponentTemplate
  legacy_template: LegacyTemplate
  lifecycle_policy: { version: number; modified_date: string; policy: JsonObject }
  script: { lang: string; source: string }
  setting: Json
}
