import { type NameWidth, unitNames } from '../../common/dates/date-locale.js'
import type { Int } from '../../common/values.js'
import { enumeration } from '../library/core.js'
import type { Locale } from '../library/locale.js'
import { spendOnIntl } from '../runtime/budget.js'
import type { ClassSpec } from '../runtime/library.js'
import type { EnumConstant } from '../runtime/value.js'
import { dateTimeError } from './moment.js'

const WIDTHS: readonly NameWidth[] = ['long', 'short', 'narrow']

/** DayOfWeek and Month, whose values count from 1 and wrap around. */
export function calendarEnum(
  name: string,
  constants: readonly EnumConstant[],
  unit: 'dayOfWeek' | 'month',
): ClassSpec {
  const shifted = (self: EnumConstant, by: Int): unknown =>
    constants.at((self.ordinal + Number(BigInt(by) % BigInt(constants.length))) % constants.length)
  return enumeration(name, constants, {
    extends: ['TemporalAdjuster'],
    methods: {
      'int getValue()': (self: EnumConstant) => self.ordinal + 1,
      [`${name} plus(long)`]: shifted,
      [`${name} minus(long)`]: (self: EnumConstant, by: Int) => shifted(self, -by),
      'String getDisplayName(TextStyle,Locale)': (
        self: EnumConstant,
        { ordinal }: EnumConstant,
        locale: Locale,
      ) => {
        spendOnIntl(10)
        return unitNames(unit, WIDTHS[ordinal >> 1] ?? 'long', locale.language, ordinal % 2 === 1)[
          self.ordinal
        ]
      },
    },
    statics: {
      [`${name} of(int)`]: (value: number) => {
        if (value < 1 || value > constants.length) throw dateTimeError(`Invalid value for ${name}: ${value}`)
        return constants[value - 1]
      },
    },
  })
}
