import { translating } from '../characters.js'
import { firstRule, fromLength, inTurn, replacing, type Stemmer, step } from './suffix-rules.js'

const dropFinal = (letter: string): Stemmer => step([0, letter])
const undoubleFinal = replacing(/(\p{L})\1$/u, '$1')

const singular = inTurn(step([6, 'eaux', 'eau'], [6, 'aux', 'al'], [6, 'x']), step([4, 'x']), step([4, 's']))

const agentSuffix = firstRule(
  [10, 'issement', 'ir'],
  [9, 'issant', 'ir'],
  [8, 'ivement', 'if'],
  [7, 'ement', 'e'],
  [12, 'ficatrice', 'fier'],
  [11, 'ficateur', 'fier'],
  [10, 'catrice', 'quer'],
  [9, 'cateur', 'quer'],
  [9, 'atrice', 'er'],
  [8, 'ateur', 'er'],
)
const masculineAgent = step([7, 'trice', 'teur'])
const feminineSuffix = firstRule(
  [6, 'ième'],
  [8, 'teuse', 'ter'],
  [7, 'teur', 'ter'],
  [6, 'euse', 'eu'],
  [9, 'ère', 'er'],
  [8, 'ive', 'if'],
  [5, 'folle', 'fou'],
  [5, 'molle', 'mou'],
  [10, 'nnelle nnel', 'n'],
)
const nounSuffix = inTurn(
  step([5, 'ète', 'et']),
  step([9, 'ique']),
  step(
    [9, 'esse', 'e'],
    [8, 'inage', 'in'],
    [13, 'ualisation', 'uel'],
    [10, 'isation isateur'],
    [9, 'ation ition'],
  ),
)

function withoutSuffix(word: string): string {
  const masculine = masculineAgent(word)
  return agentSuffix(word) ?? feminineSuffix(masculine) ?? nounSuffix(masculine)
}

export const lightFrench = inTurn(
  singular,
  withoutSuffix,
  fromLength(
    5,
    translating('àáâôèéêùûîç', 'aaaoeeeuuic'),
    replacing(/(?![\u{10000}-\u{10ffff}])(\p{L})\1+/gu, '$1'),
  ),
  step([5, 'ie']),
  fromLength(5, dropFinal('r'), dropFinal('e'), dropFinal('e'), undoubleFinal),
)

const pluralInX = firstRule([0, 'aux', 'al'], [0, 'x'])
const otherEndings = inTurn(...[...'sreé'].map(dropFinal), undoubleFinal)

export const minimalFrench = fromLength(6, (word) => pluralInX(word) ?? otherEndings(word))
