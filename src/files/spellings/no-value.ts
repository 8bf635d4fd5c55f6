// Text that stands where a number, a date or a boolean is missing.

const NO_VALUE =
  /^(?:|n\/?a|n\.a\.|<na>|nan|nat|null|none|nil|\\n|[-–—?.]|--|#(?:n\/a|div\/0!|value!|ref!|name\?|num!|null!)|0000-00-00(?: 00:00:00)?)$/i

/** The spellings of "no value" that programs write: `n/a`, `NULL`, `#DIV/0!`, MySQL's `0000-00-00`. */
export function meansNoValue(text: string): boolean {
  return text.length <= 19 && NO_VALUE.test(text)
}

/** Signs with no letter or digit among them, which tables use for a gap: `..`, `**`, `:`, `$ -`. */
export function isGapMark(text: string): boolean {
  return text.length <= 12 && !/[\p{L}\p{N}]/u.test(text)
}
