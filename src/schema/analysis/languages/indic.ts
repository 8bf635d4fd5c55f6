// The scripts of India.
import { translating } from '../characters.js'
import { lazy } from '../lazy.js'
import { words } from '../options.js'

const FIRST_BLOCK = 0x900
const BLOCK_SIZE = 0x80

/**
 * For each script, in the order of their Unicode blocks, the sequences that look like one character, and that
 * character. Each is two hexadecimal digits of its place in the block, and `zz` is the zero-width joiner.
 */
const LOOKALIKES = {
  Devanagari: `053e45:11 053e46:12 053e47:13 053e48:14 053e:06 0545:72 0546:04 0549:11 054a:12 054b:13 054c:14
    0645:11 0646:12 0647:13 0648:14 0941:0a 0f45:0d 0f46:0e 0f47:10 153c:58 163c:59 173c:5a 1c3c:5b
    213c:5c 223c:5d 283c:29 2b3c:5e 2f3c:5f 303c:31 333c:34 3e45:49 3e46:4a 3e47:4b 3e48:4c`,
  Bengali: `053e:06 213c:5c 223c:5d 244dzz:4e 2f3c:5f 473e:4b 4757:4c`,
  Gurmukhi: `053e:06 0548:10 054c:14 163c:59 173c:5a 1c3c:5b 2b3c:5e 4141:42 723f:07 7240:08 7247:0f 7341:09
    7342:0a 734b:13`,
  Gujarati: `053e45:11 053e47:13 053e48:14 053e:06 0545:0d 0547:0f 0548:10 0549:11 054b:13 054c:14 0645:11
    0647:13 0648:14 3e45:49 3e47:4b 3e48:4c`,
  Oriya: `053e:06 0f57:10 1357:14 213c:5c 223c:5d 473e:4b 4757:4c`,
  Tamil: `0957:0a 1257:14 463e:4a 4657:4c 473e:4b`,
  Telugu: `124c:14 1255:13 2c4141:0b 3541:2e 4655:47 4656:48`,
  Kannada: `124c:14 3f55:40 464255:4b 4642:4a 4655:47 4656:48 4a55:4b`,
  Malayalam: `0757:08 0957:0a 0e46:10 123e:13 1257:14 234dzz:7a 284dzz:7b 304dzz:7c 324dzz:7d 334dzz:7e
    463e:4a 4646:48 4657:4c 473e:4b`,
}

const compositions = lazy(() => {
  const pairs = Object.values(LOOKALIKES).flatMap((rules, block) => {
    const character = (digits: string): string =>
      digits === 'zz'
        ? '\u200d'
        : String.fromCharCode(FIRST_BLOCK + block * BLOCK_SIZE + Number.parseInt(digits, 16))
    return words(rules).map((rule) => rule.replace(/\w\w/g, character).split(':') as [string, string])
  })
  return { composed: new Map(pairs), pattern: new RegExp(pairs.map(([sequence]) => sequence).join('|'), 'g') }
})

export function normalizeIndic(word: string): string {
  const { composed, pattern } = compositions()
  return word.replace(pattern, (sequence) => composed.get(sequence) ?? sequence)
}

/** Shortens long vowels, and removes the nukta, the virama and the joiners. */
const simplifyHindi = translating(
  '\u0901\u0929\u0931\u0934\u0958\u0959\u095a\u095b\u095c\u095d\u095e\u095f\u0945\u0946\u0949\u094a\u090d\u090e\u0911\u0912\u0972\u0906\u0908\u090a\u0960\u0961\u0910\u0914\u0940\u0942\u0944\u0963\u0948\u094c\u093c\u094d\u200c\u200d',
  '\u0902\u0928\u0930\u0933\u0915\u0916\u0917\u091c\u0921\u0922\u092b\u092f\u0947\u0947\u094b\u094b\u090f\u090f\u0913\u0913\u0905\u0905\u0907\u0909\u090b\u090c\u090f\u0913\u093f\u0941\u0943\u0962\u0947\u094b',
)

export function normalizeHindi(word: string): string {
  return simplifyHindi(word.replaceAll('\u0928\u094d', '\u0902'))
}

const HASANT = '\u09cd'
const KA = '\u0995'
const KHA = '\u0996'
const YA = '\u09af'
const BA = '\u09ac'
const HA = '\u09b9'
const VISARGA = '\u0983'
const SIGN_AA = '\u09be'
const SIGN_I = '\u09bf'
const SIGN_E = '\u09c7'

const simplifyBengali = translating(
  '\u09c0\u09c2\u0999\u09b6\u09b7\u09a3\u09dc\u09dd\u09ce\u0981',
  '\u09bf\u09c1\u0982\u09b8\u09b8\u09a8\u09b0\u09b0\u09a4',
)

/** Spells a word as it sounds. A hasant joins two consonants, the second of which may be silent or double the first. */
export function normalizeBengali(word: string): string {
  const done: string[] = []
  for (let at = 0; at < word.length; at++) {
    const letter = word.charAt(at)
    const isJoined = done.at(-1) === HASANT
    if (letter === KA && word[at + 1] === HASANT && word[at + 2] === SIGN_I) {
      done.push(...(done.length === 0 ? '' : letter), KHA)
      at += 2
    } else if (letter === YA && isJoined) {
      done.pop()
      if (done.length !== 1) continue
      done.push(SIGN_E)
      if (word[at + 1] === SIGN_AA) at++
    } else if (letter === BA && isJoined && done.length >= 2) {
      done.pop()
      if (done.length > 1 && !(done.length >= 4 && done.at(-2) === HASANT)) done.push(done.at(-1) ?? '')
    } else if (letter === VISARGA) {
      done.push(word[at + 1] ?? (done.length < 3 ? HA : ''))
    } else done.push(...simplifyBengali(letter))
  }
  return done.join('')
}
