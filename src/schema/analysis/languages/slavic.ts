import { inTurn, type Stemmer, step } from './suffix-rules.js'

export const lightRussian = inTurn(
  step(
    [7, 'иями оями'],
    [6, 'иям иях оях ями оям оьв ами его ему ери ими ого ому ыми оев'],
    [5, 'ая яя ях юю ах ею их ия ию ьв ою ую ям ых ея ам ем ей ём ев ий им ое ой ом ов ые ый ым ми'],
    [4, 'а е и о у й ы я ь'],
  ),
  step([4, 'ь и'], [4, 'нн', 'н']),
)

const czechSpelling = step([0, 'čt', 'ck'], [0, 'št', 'sk'], [0, 'c č', 'k'], [0, 'z ž', 'h'])
const withoutFleetingE: Stemmer = (word) =>
  word.at(-2) === 'e' ? word.slice(0, -2) + word.slice(-1) : word.replace(/(?<=.)ů(?=.$)/s, 'o')

export const czech = inTurn(
  step(
    [8, 'atech'],
    [7, 'ětem etem atům'],
    [
      6,
      'ech ich ích ého ěmi emi ému ěte ete ěti eti ího iho ími ímu imu ách ata aty ých ama ami ové ovi ými',
    ],
    [5, 'em es ém ím ům at ám os us ým mi ou'],
    [4, 'a e i o u ů y á é í ý ě'],
  ),
  step([6, 'ov in ův']),
  (word) => (/([čš]t|[cčzž])$/.test(word) ? czechSpelling(word) : withoutFleetingE(word)),
)
