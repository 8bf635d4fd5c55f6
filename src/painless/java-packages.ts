import { boxClasses } from './library/boxes.js'
import { collectorClasses } from './library/collectors.js'
import { coreClasses, exceptions } from './library/core.js'
import { comparatorClasses, functionClasses } from './library/functions.js'
import { ITERABLE, listClasses } from './library/lists.js'
import { localeClasses } from './library/locale.js'
import { mapClasses } from './library/maps.js'
import { optionalClasses } from './library/optionals.js'
import { randomClasses } from './library/random.js'
import { streamClasses } from './library/streams.js'
import { normalizerClasses, stringClasses } from './library/strings.js'
import { utilityClasses } from './library/utilities.js'
import type { Classes } from './runtime/library.js'
import { amountClasses } from './time/amounts.js'
import { timeClasses } from './time/classes.js'
import { formatterClasses } from './time/formatter.js'
import { dateClasses, dateFormatClasses } from './time/legacy-dates.js'
import { temporalClasses } from './time/temporal.js'
import { zoneClasses } from './time/zones.js'

/** The part of Java that scripts can use. The tables are built on call, so that loading this costs little. */
export const javaPackages = (): [string, Classes][] => [
  ['java.lang', { ...coreClasses(), ...boxClasses(), ...stringClasses(), Iterable: ITERABLE }],
  [
    'java.util',
    {
      ...listClasses(),
      ...mapClasses(),
      ...utilityClasses(),
      ...comparatorClasses(),
      ...optionalClasses(),
      ...randomClasses(),
      ...localeClasses(),
      ...dateClasses(),
      ...exceptions({
        ConcurrentModificationException: 'RuntimeException',
        NoSuchElementException: 'RuntimeException',
        IllegalFormatException: 'IllegalArgumentException',
      }),
    },
  ],
  ['java.util.function', functionClasses()],
  ['java.util.stream', { ...streamClasses(), ...collectorClasses() }],
  ['java.text', { ...normalizerClasses(), ...dateFormatClasses() }],
  [
    'java.time',
    {
      ...timeClasses(),
      ...amountClasses(),
      ...zoneClasses(),
      ...exceptions({ DateTimeException: 'RuntimeException' }),
    },
  ],
  ['java.time.temporal', temporalClasses()],
  [
    'java.time.format',
    { ...formatterClasses(), ...exceptions({ DateTimeParseException: 'DateTimeException' }) },
  ],
  ['java.time.zone', exceptions({ ZoneRulesException: 'DateTimeException' })],
]
