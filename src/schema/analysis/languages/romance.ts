// The light stemmers of Spanish, Italian and Portuguese.
import { translating } from '../characters.js'
import { fromLength, inTurn, step } from './suffix-rules.js'

const withoutAccents = translating('àáâäòóôöèéêëùúûüìíîï', 'aaaaooooeeeeuuuuiiii')

export const lightSpanish = fromLength(
  5,
  withoutAccents,
  step([0, 'o a e'], [0, 'eses', 'es'], [0, 'ces', 'z'], [0, 'os as es']),
)

export const lightItalian = fromLength(6, withoutAccents, step([0, 'ie he hi ii ia io e i a o']))

const portugueseSingular = step(
  [5, 'res', 'r'],
  [5, 'ses', 's'],
  [5, 'les', 'l'],
  [5, 'zes', 'z'],
  [4, 'ns', 'm'],
  [5, 'eis éis', 'el'],
  [5, 'ais', 'al'],
  [5, 'óis', 'ol'],
  [5, 'is', 'il'],
  [4, 'ões ães', 'ão'],
  [7, 'mente'],
  [4, 's'],
)

const portugueseMasculine = step(
  [8, 'inha', 'inho'],
  [8, 'iaca', 'iaco'],
  [8, 'eira', 'eiro'],
  [7, 'osa', 'oso'],
  [7, 'ica', 'ico'],
  [7, 'ida', 'ido'],
  [7, 'ada', 'ado'],
  [7, 'iva', 'ivo'],
  [7, 'ama', 'amo'],
  [7, 'ona', 'ão'],
  [7, 'ora', 'or'],
  [7, 'esa', 'ês'],
  [7, 'na', 'no'],
)

export const lightPortuguese = fromLength(
  4,
  inTurn(portugueseSingular, portugueseMasculine, step([5, 'e a o'])),
  withoutAccents,
  translating('ãõç', 'aoc'),
)
