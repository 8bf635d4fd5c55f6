import type { Notes } from '../notes.js'
import { placeText, quote, type Sample } from '../problems.js'
import { scalarKind, type Verdict } from './field-kind.js'
import type { Profile } from './profile.js'
import type { Survey } from './survey.js'

/** One field in one file. */
interface Sighting {
  readonly profile: Profile
  readonly survey: Survey
}

/** What the surveys of all the files saw of one field's plain values. Without `notes`, choices about it go untold. */
export class Findings {
  readonly field: string
  readonly sightings: readonly Sighting[]
  readonly profiles: readonly Profile[]
  private readonly notes: Notes | undefined
  readonly verdict: Verdict

  constructor(field: string, surveys: readonly Survey[], notes?: Notes) {
    this.field = field
    this.notes = notes
    this.sightings = surveys.flatMap((survey) => {
      const profile = survey.profiles.get(field)
      return profile ? [{ profile, survey }] : []
    })
    this.profiles = this.sightings.map(({ profile }) => profile)
    this.verdict = scalarKind(this.profiles)
  }

  /** Whether it has values that only a field with `ignore_malformed` takes, beyond the usual spellings of "none". */
  get hasStrays(): boolean {
    return Boolean(this.verdict.stray ?? this.first('gapMark'))
  }

  first(
    sample: 'noValue' | 'gapMark' | 'givenNull' | 'infinite' | 'untidy' | 'firstNumber',
  ): Sample | undefined {
    return this.profiles.find((profile) => profile[sample])?.[sample]
  }

  /** Notes of one `kind` are grouped where many fields have them. */
  note(kind: string, message: string): void {
    this.notes?.addForField(kind, this.field, `[${this.field}] ${message}`)
  }
}

export const sampleText = ({ text, place }: Sample): string => `${quote(text)} (${placeText(place)})`
