// Options that several commands share.
import { InvalidArgumentError, Option } from 'commander'

export function dataOption(): Option {
  return new Option('--data <dir>', "the store's folder").env('SORTLITE_DATA').default('./sortlite-data')
}

/** A parser for an option that takes a whole number from `min` to `max`. */
export function wholeNumber(min: number, max = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`)
  }
}

export function mappingOption(): Option {
  return new Option('--mapping <file|json>', 'the body of a create-index request')
}

export function strictOption(): Option {
  return new Option('--strict', "refuse older spellings and sortlite's extensions, as Elasticsearch 8 does")
}

export function idSortOption(): Option {
  return new Option('--allow-id-sort', 'allow sorting by _id, as indices.id_field_data.enabled does')
}

/** The end of a command's help. */
export function examples(...lines: readonly string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  sortlite ${line}`).join('\n')}`
}

/** A parser for an option that may be given several times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text]
}
