// Which kind of value a field holds, where a few of its values may be of another.
import type { Sample } from '../problems.js'
import { MAX_DISTINCT, type Profile } from './profile.js'
import type { NumberTally, Tally } from './tallies.js'

/** The kinds that are read from text with digits in it. Of two that fit alike, the earlier wins. */
const FIGURE_KINDS = ['number', 'time', 'duration', 'date'] as const
export type FigureKind = (typeof FIGURE_KINDS)[number]

export type ScalarKind = FigureKind | 'boolean' | 'ip' | 'text'

export interface Verdict {
  readonly kind: ScalarKind
  /** The first value that is not of the kind, and so counts as missing. */
  readonly stray?: Sample | undefined
  /** For text: the kind that most of the values have, and a value that ruled it out. */
  readonly nearly?: { readonly kind: FigureKind; readonly sample: Sample } | undefined
}

/** Up to this share of the values may be anything but a code. */
const RARE = 0.05

export const sum = (profiles: readonly Profile[], count: (profile: Profile) => number): number =>
  profiles.reduce((total, profile) => total + count(profile), 0)

/** The kind of a field's plain values, from its profile in each file. */
export function scalarKind(profiles: readonly Profile[]): Verdict {
  const values = sum(profiles, (profile) => profile.values)
  if (values === 0) return { kind: profiles.some(({ infinite }) => infinite) ? 'number' : 'text' }
  if (sum(profiles, ({ booleans }) => booleans) === values) return { kind: 'boolean' }
  if (sum(profiles, ({ ips }) => ips) === values) return { kind: 'ip' }

  const [kind, fits] = FIGURE_KINDS.map((each) => [each, fitting(profiles, each)] as const).reduce((a, b) =>
    b[1] > a[1] ? b : a,
  )
  if (fits === values) return { kind }
  const tallies = profiles.map((profile) => tallyOf(profile, kind))
  const words = sum(profiles, (profile) => profile.words)
  const figures = values - words - fits
  const word = profiles.find(({ firstWord }) => firstWord)?.firstWord
  const figure = figures > 0 ? firstMiss(profiles, tallies) : undefined
  const areFiguresFew =
    figures === 0 || (figures <= values * RARE && !tallies.some((tally) => tally.missesCode))
  if (fits > 0 && areFiguresFew && areWordsFew(profiles, words, fits)) return { kind, stray: figure ?? word }
  const sample = areFiguresFew ? word : figure
  return { kind: 'text', nearly: sample && fits * 2 >= values ? { kind, sample } : undefined }
}

/** Words stand for gaps if they are rare, or fewer than the rest and of few sorts, or the same few among many figures. */
function areWordsFew(profiles: readonly Profile[], words: number, fits: number): boolean {
  const distinct = (pick: (profile: Profile) => ReadonlySet<string>): number =>
    new Set(profiles.flatMap((profile) => [...pick(profile)])).size
  const sorts = distinct(({ distinctWords }) => distinctWords)
  if (words <= (words + fits) * RARE) return true
  if (words <= fits && fits > 1 && sorts < Math.min(fits, MAX_DISTINCT)) return true
  return sorts <= 3 && distinct(({ distinctFigures }) => distinctFigures) >= sorts * 3
}

/** To be quick, a plain number is not tried as a date or a time, and so is not among their misses. */
function firstMiss(profiles: readonly Profile[], tallies: readonly Tally[]): Sample | undefined {
  return (
    tallies.find(({ miss }) => miss)?.miss ?? profiles.find(({ firstNumber }) => firstNumber)?.firstNumber
  )
}

function fitting(profiles: readonly Profile[], kind: FigureKind): number {
  const fits = sum(profiles, (profile) => tallyOf(profile, kind).count)
  if (kind !== 'date' || fits === 0) return fits
  // A day without a year has no place among dates that have one.
  const yearless = sum(profiles, ({ dates }) => dates.dmy.yearless)
  return yearless === fits ? fits : fits - yearless + sum(profiles, ({ years }) => years)
}

/** The way of reading that kind which fits the most values. */
export function tallyOf(profile: Profile, kind: FigureKind): Tally {
  const best = (tallies: Record<string, Tally>): Tally =>
    Object.values(tallies).reduce((a, b) => (b.count > a.count ? b : a))
  switch (kind) {
    case 'number':
      return best(profile.numbers)
    case 'date':
      return best(profile.dates)
    case 'time':
      return profile.times
    case 'duration':
      return profile.durations
    default:
      return kind satisfies never
  }
}

const CODE_NAME =
  /(^|[^a-z])(flat|apt|apartment|unit|suite|room|seat|gate|house|door|zip|post_?code|postal|code|sku|class|grade)/i

/** Whether the letters after whole numbers make codes of them, as in flat `12B`, and are not billions or flags. */
export function hasCodeLetters(field: string, tallies: readonly NumberTally[]): boolean {
  // `1.8m` is a height, unless the column also has thousands.
  const scales = tallies.flatMap((tally) => [...tally.bareScales])
  if (scales.some((scale) => /^[mb]$/.test(scale)) && !scales.some((scale) => /^(k|bn)$/i.test(scale)))
    return true
  const letters = tallies.flatMap((tally) => [...tally.letters])
  if (letters.length === 0) return false
  if (tallies.some((tally) => tally.hasClearAffix || tally.hasFraction || tally.unit !== '')) return false
  return (
    CODE_NAME.test(field.replace(/([a-z])([A-Z])/g, '$1 $2')) ||
    !letters.some((letter) => 'KMper'.includes(letter))
  )
}
