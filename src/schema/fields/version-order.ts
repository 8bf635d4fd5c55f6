// Semantic-version order, with any number of groups: `1.9`, `1.10-rc.2`, `1.10-rc.11`, `1.10`, `(invalid)`.
import { compareText } from '../../common/values.js'

const PARTS = /^([\d.]+)(?:-([\dA-Za-z.-]+))?(?:\+([\dA-Za-z.-]+))?$/
const DIGITS = /^\d+$/

// Markers below every character of a version: a number comes before a word, a pre-release before its release.
const NUMBER = '\x01'
const PRE_RELEASE = '\x02'
const RELEASE = '\x03'

export function compareVersions(a: string, b: string): number {
  return compareText(encodeVersion(a), encodeVersion(b))
}

/** Text whose byte order is the order of the versions. Index files hold it, so it must never change. */
export function encodeVersion(version: string): string {
  const [main, preRelease, build] =
    PARTS.exec(version)
      ?.slice(1)
      .map((part) => part?.split('.')) ?? []
  const valid = main?.every(isIdentifier) && (preRelease?.every(isIdentifier) ?? true) && !build?.includes('')
  if (!main || !valid) return RELEASE + version
  const stage = preRelease ? PRE_RELEASE + encodeGroups(preRelease) : RELEASE
  return encodeGroups(main) + stage + (build ? `+${build.join('.')}` : '')
}

export function decodeVersion(encoded: string): string {
  if (encoded.startsWith(RELEASE)) return encoded.slice(1)
  let version = ''
  for (let at = 0; at < encoded.length; at++) {
    const character = encoded[at]
    if (character === NUMBER) at++
    else if (character === PRE_RELEASE) version += '-'
    else if (character !== RELEASE) version += character
  }
  return version
}

function isIdentifier(group: string): boolean {
  return group !== '' && !/^0\d+$/.test(group)
}

/** A number is led by its length, so that 9 comes before 10. */
function encodeGroups(groups: readonly string[]): string {
  return groups
    .map((group) => (DIGITS.test(group) ? NUMBER + String.fromCharCode(group.length) + group : group))
    .join('.')
}
