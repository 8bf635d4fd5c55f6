import { boxClasses } from './library/boxes.js'
import { collectorClasses } from './library/collectors.js'
import { coreClasses, exceptions } from './library/core.js'
import { comparatorClasses, functionClasses } from './library/functions.js'
import { ITERABLE, listClasses } from './library/lists.js'
import { localeClasses } from './library/locale.js'
import { mapClasses } from './library/maps.js'
import { optionalClasses } from './library/optionals.js'
import { randomClasses } from './library/random.js'
import { statisticsClasses } from './library/statistics.js'
import { streamClasses } from './library/streams.js'
import { normalizerClasses, stringClasses } from './library/strings.js'
import { utilityClasses } from './library/utilities.js'
import { uuidClasses } from './library/uuid.js'
import { regexClasses } from './regex/pattern.js'
import type { Package } from './runtime/library.js'
import { amountClasses } from './time/amounts.js'
import { timeClasses } from './time/classes.js'
import { formatterClasses } from './time/formatter.js'
import { dateClasses, dateFormatClasses } from './time/legacy-dates.js'
import { temporalClasses } from './time/temporal.js'
import { zoneClasses } from './time/zones.js'

/** The part of Java that scripts can use, the most used packages first. */
export const JAVA_PACKAGES: readonly Package[] = [
  ['java.lang', () => ({ ...coreClasses(), ...boxClasses(), ...stringClasses(), Iterable: ITERABLE })],
  [
    'java.util',
    () => ({
      ...listClasses(),
      ...mapClasses(),
      ...utilityClasses(),
      ...comparatorClasses(),
      ...optionalClasses(),
      ...randomClasses(),
      ...statisticsClasses(),
      ...uuidClasses(),
      ...localeClasses(),
      ...dateClasses(),
      ...exceptions({
        ConcurrentModificationException: 'RuntimeException',
        NoSuchElementException: 'RuntimeException',
        IllegalFormatException: 'IllegalArgumentException',
      }),
    }),
  ],
  [
    'java.time',
    () => ({
      ...timeClasses(),
      ...amountClasses(),
      ...zoneClasses(),
      ...exceptions({ DateTimeException: 'RuntimeException' }),
    }),
  ],
  ['java.time.temporal', temporalClasses],
  [
    'java.time.format',
    () => ({ ...formatterClasses(), ...exceptions({ DateTimeParseException: 'DateTimeException' }) }),
  ],
  ['java.time.zone', () => exceptions({ ZoneRulesException: 'DateTimeException' })],
  ['java.util.function', functionClasses],
  ['java.util.stream', () => ({ ...streamClasses(), ...collectorClasses() })],
  ['java.util.regex', regexClasses],
  ['java.text', () => ({ ...normalizerClasses(), ...dateFormatClasses() })],
]
