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
